#pragma once

#include <optional>
#include <string>
#include <vector>

#include "battery/result.hpp"

namespace rngaudit::audit {

// What tells a run's stream from those of the others in its pool.
struct StreamIdentity {
  std::string seed;  // In decimal, however the plan spells it.
  std::string fingerprint;
  engines::Domain domain;
  std::uint64_t values = 0;
  bool hides_range = false;  // The domain is then not the true one.
};

// The numbers of the tests that TestU01 would list in its summary of a run.
struct ListedTests {
  std::vector<std::string> numbers;
  bool all_ran = true;
};

// The little that a campaign keeps in memory of each result.
struct RunOutcome {
  battery::Verdict verdict = battery::Verdict::kIncomplete;
  battery::Stop stop = battery::Stop::kRunning;
  double log10_run_p = 0;
  std::uint64_t bytes = 0;
  double seconds = 0;
  std::string message;
  StreamIdentity stream;
  std::string partial_extent;  // As tested_extent, if it found no failure and left input unread.
  // The most telling of each test, without its plot data.
  std::vector<battery::StatisticResult> failures;
  std::optional<ListedTests> listed;  // Of a finished run in which some test of TestU01's ran.

  bool was_cut_short() const {
    return stop == battery::Stop::kRunning || stop == battery::Stop::kInterrupted;
  }
  // A run that broke down is tried again: the cause may have been the machine.
  bool is_finished() const { return !was_cut_short() && stop != battery::Stop::kError; }
};

RunOutcome outcome_of(const battery::RunResult& result);

// One for each run of a campaign; absent until it has a result.
using Outcomes = std::vector<std::optional<RunOutcome>>;

}  // namespace rngaudit::audit
