#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "battery/battery.hpp"
#include "battery/stats/statistic.hpp"
#include "engines/places/input_place.hpp"
#include "engines/rows/kind.hpp"
#include "engines/source.hpp"
#include "support/error.hpp"
#include "support/note.hpp"

namespace rngaudit::battery {

enum class StatisticVerdict { kSkipped, kPass, kSuspect, kFail };
enum class Verdict { kPass, kSuspect, kFail, kIncomplete, kError };

// Why a run ended.
enum class Stop { kBudget, kEndOfInput, kFailure, kTimeLimit, kInterrupted, kError, kRunning };

// A statistic as it stood at the last checkpoint, or at an earlier one where its verdict was worse.
// All numbers are finite.
struct StatisticResult {
  std::string id;
  std::string test;
  StatisticVerdict verdict = StatisticVerdict::kSkipped;
  double value = 0;
  bool hides_statistic =
      false;           // It could give a value away, so it is 0, and the p-values are rounded.
  double p_value = 1;  // The right tail, or a standard's own p-value.
  std::optional<double> corrected_p_value;  // Where the standard's own rests on an error.
  double log10_p = 0;                       // Of the smaller tail.
  int tails = 1;                            // How many of its tails count. Reports do not keep it.
  // log10 of the whole-run p-value that this statistic alone gives: it fails below alpha.
  double log10_run_p = 0;
  std::string reason;  // Why it was skipped.
  std::string note;
  // The next three are set when the verdict is suspect or fail.
  std::optional<Severity> severity;
  std::string finding;
  std::string concerns;
  bool tolerated = false;   // Its verdict does not count: see RunOptions::fail_on and allowed.
  std::uint64_t bytes = 0;  // Read by its check.
  std::optional<std::uint64_t> first_failure_bytes;  // The checkpoint at which it first failed.
  PlotData data;
  std::optional<Place> where;  // Of a local flaw, when the verdict is suspect or fail.
  std::optional<engines::InputPlace> where_in_input;  // The same place, in bytes or lines.
  int plainness = 0;                                  // Of its finding: see Statistic::plainness.
};

struct Checkpoint {
  std::uint64_t bytes = 0;
  std::uint64_t values = 0;
  double seconds = 0;
  std::string fingerprint;                // Of the stream up to here.
  std::map<std::string, double> log10_p;  // By id, without the skipped statistics.
};

// What the tested values were made from, when an input holds shuffles, tokens or the like.
struct MadeFrom {
  engines::Kind kind = engines::Kind::kValues;
  Text description;        // "shuffles of 52 items".
  std::uint64_t rows = 0;  // That were tested.
  double row_bits = 0;     // The most random bits that one row can hold.
};

// Everything that any report needs.
struct RunResult {
  std::string version;
  std::vector<std::string> command;  // The words of the command line, when there was one.
  engines::SourceInfo source;
  std::optional<MadeFrom> made_from;
  std::string fingerprint;  // Of all the values that were tested.
  Battery battery;
  double alpha = 0;
  Severity fail_on = Severity::kMinor;

  std::uint64_t bytes = 0;
  std::uint64_t values = 0;
  double seconds = 0;
  Stop stop = Stop::kBudget;
  bool checks_finished = false;  // They needed no more of an input, so a larger budget is no use.

  Verdict verdict = Verdict::kIncomplete;
  double log10_run_p = 0;      // The least over the results that are not tolerated.
  std::string message;         // The cause and the cure of an error or an incomplete run.
  std::optional<Fault> error;  // The parts of the message, if it is that of an error.
  std::vector<Note> notes;     // Warnings about the run.
  std::vector<StatisticResult> results;
  std::vector<RuledOut> rules_out;  // Empty unless the run passes.
  std::vector<Checkpoint> checkpoints;
  std::vector<double> sample;  // The first values, up to 16,384, as fractions in [0, 1).
  bool hides_values = false;   // As --no-sample asks: no value stands anywhere in this result.
  // Set if the ends of the source's range were hidden. Its domain then has only the right width.
  std::optional<std::string> hidden_range_digest;

  Secrecy secrecy() const { return hides_values ? Secrecy::kHideValues : Secrecy::kShowValues; }

  void set_error(Fault fault) {
    message = fault.message();
    error = std::move(fault);
  }
};

}  // namespace rngaudit::battery
