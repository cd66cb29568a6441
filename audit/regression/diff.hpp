#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "audit/regression/stream_change.hpp"
#include "battery/result.hpp"

namespace rngaudit::audit {

// What became of a statistic that fails in one run or in both. docs/ci.md has the rules.
struct Change {
  // In the order in which reports show them. The first three are regressions.
  enum class Kind {
    kNew,        // It fails on data that it passed in the baseline.
    kEarlier,    // It fails on far less data.
    kWorse,      // Its flaw was minor and is major, or has spread to another bit.
    kUnreached,  // It fails where the baseline says nothing.
    kAllowed,    // It would be one of the above, but is tolerated.
    kKnown,
    kUnchecked,  // It failed, and this run did not get that far.
    kLater,      // It fails on far more data.
    kFixed,
  };

  std::string id;
  std::string test;
  Kind kind = Kind::kKnown;
  std::string finding;
  std::string detail;  // Then and now, as a sentence.

  bool is_regression() const { return kind <= Kind::kWorse; }
};

struct Diff {
  // kFail: a regression, or a stream that had to stay the same and did not.
  battery::Verdict verdict = battery::Verdict::kPass;
  std::string summary;   // The verdict, as a sentence.
  std::string baseline;  // What it was: its source, battery, size and release.
  StreamChange stream;
  bool same_stream_required = false;
  std::vector<Change> changes;  // By kind, and then the most telling first.
  std::vector<Note> notes;

  // Null for a statistic that failed in neither run.
  const Change* find(const std::string& id) const;
  bool breaks_stream() const {
    return same_stream_required && stream.state == StreamChange::State::kChanged;
  }
};

struct DiffOptions {
  bool same_stream = false;
  // These tolerate failures as RunOptions does, beyond those that the run itself tolerated.
  battery::Severity fail_on = battery::Severity::kMinor;
  std::vector<std::string> allowed;
};

// Throws Error unless `baseline` judged something, with a check that `battery` also has.
void require_comparable(const battery::RunResult& baseline, const battery::Battery& battery);

// Throws Error when the runs cannot be compared.
Diff diff_results(const battery::RunResult& baseline, const battery::RunResult& current,
                  const DiffOptions& options = {});

// The words of the JSON format; see audit/findings/names.hpp.
constexpr auto names_of(Change::Kind /*kind*/) {
  return std::array{"new",   "earlier",   "worse", "unreached", "allowed",
                    "known", "unchecked", "later", "fixed"};
}
constexpr auto names_of(StreamChange::State /*kind*/) {
  return std::array{"same", "changed", "unknown"};
}

}  // namespace rngaudit::audit
