#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "battery/battery.hpp"
#include "battery/result.hpp"
#include "engines/source.hpp"
#include "support/text.hpp"

namespace rngaudit::battery {

struct Progress {
  std::uint64_t bytes = 0;
  std::optional<std::uint64_t> total_bytes;
  double seconds = 0;
  std::string check;  // In a battery in turn, the one under way.
};

struct RunOptions {
  double alpha = 1e-6;  // Bounds the chance that a perfect source fails the whole run.
  // What this run may spend of alpha, when it is one of several tries at a verdict.
  double part_of_alpha = 1;
  int threads = 0;                         // 0 uses every core.
  std::optional<std::uint64_t> max_bytes;  // Replaces the battery's budget.
  std::optional<double> max_seconds;
  bool keep_going = false;
  // A failure is tolerated when it is milder than `fail_on`, or when its test, its check's id or
  // its own id is in `allowed`. It is reported, but neither fails nor stops the run.
  Severity fail_on = Severity::kMinor;
  std::vector<std::string> allowed;
  Secrecy secrecy = Secrecy::kShowValues;  // Whether the result may show values of the source.

  // Each may be empty, and may be called from any thread of the run.
  engines::Cancelled interrupted;
  std::function<void(const Progress&)> on_progress;
  std::function<void(const RunResult&)> on_checkpoint;  // The result so far, with Stop::kRunning.
  // What a Pool needs of the run, at its end, if it counts in a pool.
  std::function<void(std::vector<std::uint64_t>)> on_counts;
};

// A run that stopped at a failure does not: it ended when its counts were at their most extreme.
inline bool counts_in_a_pool(Stop stop) {
  return stop == Stop::kBudget || stop == Stop::kEndOfInput || stop == Stop::kTimeLimit;
}

// Feeds one pass over `source` to every check. An Error of the source ends the run with
// Verdict::kError and the results so far; bad options or parameters throw Error before it starts.
RunResult run_battery(engines::Source& source, const Battery& battery,
                      const RunOptions& options = {});

}  // namespace rngaudit::battery
