#include <gtest/gtest.h>

#include "audit/findings/findings.hpp"
#include "audit/regression/diff.hpp"
#include "tests/audit/sample_runs.hpp"
#include "tests/support/layer_names.hpp"

namespace rngaudit {
namespace {

using namespace sample_runs;

StatisticResult failing_with(const std::string& id, PlotData data) {
  StatisticResult statistic = failing(id, kMiB);
  statistic.data = std::move(data);
  return statistic;
}

std::string first_finding(std::vector<StatisticResult> statistics) {
  const RunResult run = run_of(std::move(statistics));
  return findings_of(run).at(0).statistics.at(0)->id;
}

TEST(Traits, ACauseComesBeforeARelationAndThatBeforeACount) {
  const StatisticResult count = failing("gap", kMiB);
  const StatisticResult strided =
      failing_with("spectral/a", {{"relation", {1, 1}}, {"stride", {2}}});
  const StatisticResult plain = failing_with("spectral/b", {{"relation", {9, -6, 1}}});
  EXPECT_EQ(first_finding({count, strided}), "spectral/a");
  EXPECT_EQ(first_finding({count, strided, plain}), "spectral/b");
  EXPECT_EQ(first_finding({plain, failing("overlap", kMiB)}), "overlap");
  EXPECT_EQ(first_finding({plain, failing("dist-fit", kMiB)}), "dist-fit");
}

TEST(Traits, ABiasInAnotherBitIsWorseOnlyWhereTheCheckVouchesForItsData) {
  const auto kind_of_change = [](const std::string& id) {
    const RunResult then = run_of({failing_with(id, {{"bit_z", {90, 1}}})});
    const RunResult now = run_of({failing_with(id, {{"bit_z", {90, 60}}})}, "b");
    return diff_results(then, now).changes.at(0).kind;
  };
  EXPECT_EQ(kind_of_change("bits/bias"), Change::Kind::kWorse);
  EXPECT_EQ(kind_of_change("frequency/bits"), Change::Kind::kWorse);
  EXPECT_EQ(kind_of_change("gap"), Change::Kind::kKnown);
}

TEST(Traits, TheSameValuesExcuseOnlyACheckThatJudgesThem) {
  const auto verdict_after_upgrade = [](const std::string& id) {
    RunResult now = run_of({failing(id, kMiB)});
    now.version = "2.0";
    return diff_results(run_of({passing(id)}), now).verdict;
  };
  EXPECT_EQ(verdict_after_upgrade("gap"), Verdict::kPass);
  EXPECT_EQ(verdict_after_upgrade("repeatability"), Verdict::kFail);
}

}  // namespace
}  // namespace rngaudit
