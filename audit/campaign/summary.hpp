#pragma once

#include <optional>
#include <string>
#include <vector>

#include "audit/campaign/campaign.hpp"
#include "battery/result.hpp"

namespace rngaudit::audit {

// The little that a campaign keeps in memory of each result.
struct RunOutcome {
  battery::Verdict verdict = battery::Verdict::kIncomplete;
  battery::Stop stop = battery::Stop::kRunning;
  double log10_run_p = 0;
  std::uint64_t bytes = 0;
  double seconds = 0;
  std::string message;
  std::string partial_extent;  // As tested_extent, if it found no failure and left input unread.
  std::vector<battery::StatisticResult>
      failures;  // The most telling of each test, without its plot data.
  // The numbers of the tests that TestU01 would list. Absent unless all its tests have run.
  std::optional<std::vector<std::string>> listed_tests;

  bool was_cut_short() const {
    return stop == battery::Stop::kRunning || stop == battery::Stop::kInterrupted;
  }
  // A run that broke down is tried again: the cause may have been the machine.
  bool is_finished() const { return !was_cut_short() && stop != battery::Stop::kError; }
};

RunOutcome outcome_of(const battery::RunResult& result);

// One for each run of a campaign; absent until it has a result.
using Outcomes = std::vector<std::optional<RunOutcome>>;

// The joint verdict of some of a campaign's runs.
struct RunTotals {
  std::size_t planned = 0;
  std::size_t finished = 0;
  std::size_t failed = 0;
  std::size_t errors = 0;
  std::size_t undecided = 0;  // Not run, cut short, or finished without a verdict.
  std::uint64_t bytes = 0;
  double seconds = 0;
  double log10_campaign_p = 0;  // The least whole-run p-value, times the campaign's runs.

  void add(const Outcomes& outcomes, std::size_t run);
  battery::Verdict verdict() const;
};

struct FailingTest {
  std::vector<std::size_t> runs;
  std::vector<std::optional<std::string>> seeds;  // Those of `runs`, each once.
  std::size_t worst_run = 0;
  const battery::StatisticResult* worst = nullptr;
};

struct SourceSummary {
  RunTotals totals;
  std::size_t seeds_tested = 0;
  std::vector<FailingTest> failing_tests;  // Those that fail on the most seeds come first.
  std::string message;                     // Of the first run that ended without a verdict.
  std::string partial_extent;  // Of the longest run, if that left a part of a file unread.
};

// Refers to its campaign and outcomes, which must outlive it.
struct CampaignSummary {
  const Campaign& campaign;
  const Outcomes& outcomes;
  RunTotals totals;
  std::vector<SourceSummary> sources;  // In the plan's order.
};

CampaignSummary summarize(const Campaign& campaign, const Outcomes& outcomes);

// Where a result is kept, from the campaign's folder: under runs/, or under unfinished/.
std::string result_path(const Campaign& campaign, std::size_t run, bool cut_short);

// The format of schemas/campaign.schema.json.
std::string json_report(const CampaignSummary& summary);

}  // namespace rngaudit::audit
