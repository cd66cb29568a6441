#include "audit/campaign/summary.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "audit/findings/findings.hpp"
#include "battery/run/judge.hpp"

namespace rngaudit::audit {
namespace {

std::vector<std::optional<std::string>> seeds_of_runs(const Campaign& campaign,
                                                      const std::vector<std::size_t>& runs) {
  std::vector<std::optional<std::string>> seeds;
  std::set<std::optional<std::string>> seen;
  for (const std::size_t run : runs) {
    const auto& seed = campaign.runs()[run].seed;
    if (seen.insert(seed).second) seeds.push_back(seed);
  }
  return seeds;
}

SourceSummary summarize_source(const Campaign& campaign, const Outcomes& outcomes,
                               const std::vector<std::size_t>& runs) {
  SourceSummary source;
  std::vector<std::size_t> tested;
  std::map<std::string, FailingTest> by_test;
  std::uint64_t most_bytes = 0;
  for (const std::size_t run : runs) {
    source.totals.add(campaign, outcomes, run);
    const auto& outcome = outcomes[run];
    if (!outcome) continue;
    if (outcome->is_finished() || !outcome->failures.empty()) tested.push_back(run);
    if (source.message.empty() && !outcome->was_cut_short()) source.message = outcome->message;
    if (outcome->bytes > most_bytes) {
      most_bytes = outcome->bytes;
      source.partial_extent = outcome->partial_extent;
    }
    for (const battery::StatisticResult& statistic : outcome->failures) {
      FailingTest& test = by_test[statistic.test];
      test.runs.push_back(run);
      if (test.worst != nullptr && !is_reported_before(&statistic, test.worst)) continue;
      test.worst = &statistic;
      test.worst_run = run;
    }
  }
  source.listed = listed_by_runs(campaign, outcomes, runs);
  source.seeds_tested = seeds_of_runs(campaign, tested).size();
  for (auto& [name, test] : by_test) {
    test.seeds = seeds_of_runs(campaign, test.runs);
    source.failing_tests.push_back(std::move(test));
  }
  std::ranges::stable_sort(source.failing_tests, [](const FailingTest& a, const FailingTest& b) {
    if (a.seeds.size() != b.seeds.size()) return a.seeds.size() > b.seeds.size();
    return is_reported_before(a.worst, b.worst);
  });
  return source;
}

}  // namespace

void RunTotals::add(const Campaign& campaign, const Outcomes& outcomes, std::size_t run) {
  ++planned;
  const auto& outcome = outcomes[run];
  if (!outcome || outcome->verdict == battery::Verdict::kIncomplete) ++undecided;
  if (!outcome) return;
  if (outcome->is_finished()) ++finished;
  if (outcome->verdict == battery::Verdict::kFail) ++failed;
  if (outcome->verdict == battery::Verdict::kError) ++errors;
  bytes += outcome->bytes;
  seconds += outcome->seconds;
  log10_campaign_p =
      std::min(log10_campaign_p, outcome->log10_run_p + std::log10(campaign.alpha_divisor(run)));
}

void RunTotals::add(const PoolSummary& pool) {
  if (pool.verdict == battery::Verdict::kFail) ++failed_pools;
  if (pool.verdict == battery::Verdict::kIncomplete) ++undecided_pools;
  log10_campaign_p = std::min(log10_campaign_p, pool.log10_campaign_p);
}

battery::Verdict RunTotals::verdict() const {
  if (errors > 0) return battery::Verdict::kError;
  if (failed + failed_pools > 0) return battery::Verdict::kFail;
  if (undecided + undecided_pools > 0) return battery::Verdict::kIncomplete;
  return log10_campaign_p < battery::kLog10Suspect ? battery::Verdict::kSuspect
                                                   : battery::Verdict::kPass;
}

CampaignSummary summarize(const Campaign& campaign, const Outcomes& outcomes,
                          const PoolOutcomes& pools) {
  CampaignSummary summary{campaign, outcomes};
  std::vector<std::vector<std::size_t>> runs_of_source(campaign.plan().sources.size());
  for (std::size_t run = 0; run < outcomes.size(); ++run) {
    summary.totals.add(campaign, outcomes, run);
    runs_of_source[campaign.runs()[run].source].push_back(run);
  }
  for (const auto& runs : runs_of_source) {
    summary.sources.push_back(summarize_source(campaign, outcomes, runs));
  }
  for (std::size_t index = 0; index < pools.size(); ++index) {
    const PlannedPool& planned = campaign.pools()[index];
    SourceSummary& source = summary.sources[planned.source];
    source.totals.add(source.pools.emplace_back(summarize_pool(planned, pools[index], outcomes)));
    summary.totals.add(source.pools.back());
  }
  return summary;
}

std::string result_path(const Campaign& campaign, std::size_t run, bool cut_short) {
  return (cut_short ? "unfinished/" : "runs/") + campaign.file_name(run);
}

}  // namespace rngaudit::audit
