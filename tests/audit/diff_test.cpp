#include "audit/regression/diff.hpp"

#include <gtest/gtest.h>

#include "audit/findings/names.hpp"
#include "support/error.hpp"
#include "tests/audit/sample_runs.hpp"
#include "tests/support/layer_names.hpp"

namespace rngaudit {
namespace {

using namespace sample_runs;

// The verdict, then each change: "fail gap=new".
std::string outcome(const RunResult& baseline, const RunResult& current,
                    const DiffOptions& options = {}) {
  const Diff diff = diff_results(baseline, current, options);
  std::string text(name_of(diff.verdict));
  for (const Change& each : diff.changes)
    text += " " + each.id + "=" + std::string(name_of(each.kind));
  return text;
}

// Of two whole runs with different streams.
std::string outcome_of_statistics(const std::vector<StatisticResult>& then,
                                  const std::vector<StatisticResult>& now,
                                  const DiffOptions& options = {}) {
  return outcome(run_of(then), run_of(now, "b"), options);
}

RunResult stopped_early(const std::vector<StatisticResult>& statistics,
                        const std::string& stream = "a") {
  RunResult run = run_of(statistics, stream, 64 * kKiB);
  run.stop = Stop::kFailure;
  return run;
}

TEST(Diff, TellsRegressionsFromKnownFailuresAndImprovements) {
  const StatisticResult known = failing("gap", kMiB);
  EXPECT_EQ(outcome_of_statistics({passing("gap")}, {passing("gap")}), "pass");
  EXPECT_EQ(outcome_of_statistics({passing("gap")}, {failing("gap", 64 * kMiB)}), "fail gap=new");
  EXPECT_EQ(outcome_of_statistics({known}, {failing("gap", kMiB / 4)}), "pass gap=known");
  EXPECT_EQ(outcome_of_statistics({known}, {failing("gap", kMiB / 8)}), "fail gap=earlier");
  EXPECT_EQ(outcome_of_statistics({known}, {failing("gap", 8 * kMiB)}), "pass gap=later");
  EXPECT_EQ(outcome_of_statistics({known}, {passing("gap")}), "pass gap=fixed");
  EXPECT_EQ(outcome_of_statistics({failing("gap", kMiB, Severity::kMinor)}, {known}),
            "fail gap=worse");
}

TEST(Diff, AKnownBitDoesNotCoverAnotherThatBreaks) {
  const std::vector then{failing("f/bit0", kMiB), passing("f/bit9")};
  EXPECT_EQ(outcome_of_statistics(then, {then[0], failing("f/bit9", kMiB)}),
            "fail f/bit9=new f/bit0=known");
  EXPECT_EQ(outcome_of_statistics(then, {then[0], failing("f/bit9", 64 * kMiB)}),
            "pass f/bit0=known f/bit9=known");
}

TEST(Diff, ANewSeedMayChangeTheSeverityOfOneMajorFlawAmongOthers) {
  const RunResult then = run_of({failing("ks", kMiB), failing("gap", kMiB, Severity::kMinor)});
  RunResult now = run_of({failing("ks", kMiB), failing("gap", kMiB)}, "b");
  EXPECT_EQ(outcome(then, now), "fail gap=worse ks=known");
  now.source.seed = "2";
  EXPECT_EQ(outcome(then, now), "pass ks=known gap=known");
}

TEST(Diff, AFlawAtTheEdgeOfAFlawedBaselineIsKnown) {
  const StatisticResult known = failing("ks", kMiB);
  const StatisticResult late = failing("gap", 64 * kMiB);
  EXPECT_EQ(outcome_of_statistics({known, passing("gap", -6)}, {known, late}),
            "pass ks=known gap=known");
  EXPECT_EQ(outcome_of_statistics({known, passing("gap")}, {known, late}), "fail gap=new ks=known");
  EXPECT_EQ(outcome_of_statistics({passing("gap", -6)}, {late}), "fail gap=new");
}

TEST(Diff, AcceptsWhatIsAllowedOrTooMild) {
  const std::vector then{passing("gap/low")};
  const std::vector now{failing("gap/low", kMiB, Severity::kMinor)};
  EXPECT_EQ(outcome_of_statistics(then, now, {.allowed = {"gap"}}), "pass gap/low=allowed");
  EXPECT_EQ(outcome_of_statistics(then, now, {.fail_on = Severity::kMajor}),
            "pass gap/low=allowed");
  EXPECT_THROW(outcome_of_statistics(then, now, {.allowed = {"ga"}}), Error);
}

TEST(Diff, ABaselineThatStoppedEarlyVouchesForNothingBeyond) {
  const StatisticResult known = failing("ks", 64 * kKiB);
  const RunResult baseline = stopped_early({known, passing("gap")});
  RunResult changed = run_of({known, failing("gap", kMiB)}, "b");
  EXPECT_EQ(outcome(baseline, run_of(changed.results)), "pass gap=unreached ks=known");
  EXPECT_EQ(outcome(baseline, changed), "incomplete gap=unreached ks=known");
  changed.source.seed = "2";
  EXPECT_EQ(outcome(baseline, changed), "pass gap=unreached ks=known");
}

TEST(Diff, ARunThatStoppedEarlyClearsAndFixesNothingBeyond) {
  const StatisticResult known = failing("ks", 64 * kKiB);
  EXPECT_EQ(
      outcome(run_of({known, failing("gap", kMiB)}), stopped_early({known, passing("gap")}, "b")),
      "incomplete ks=known gap=unchecked");
}

TEST(Diff, AStrongerTestOfALaterReleaseIsNoRegression) {
  RunResult later = run_of({failing("gap", kMiB), failing("novel", kMiB)});
  later.version = "2.0";
  EXPECT_EQ(outcome(run_of({passing("gap")}), later), "pass novel=unreached gap=known");
}

TEST(Diff, RefusesRunsWithNothingInCommon) {
  EXPECT_THROW(outcome_of_statistics({passing("gap")}, {passing("ks")}), Error);
  RunResult crashed = run_of({passing("gap")});
  crashed.verdict = Verdict::kError;
  EXPECT_THROW(outcome(crashed, run_of({passing("gap")})), Error);
  EXPECT_EQ(outcome(run_of({passing("gap")}), crashed), "error");
}

TEST(Diff, SameStreamNeedsAStreamThatCanBeCompared) {
  const RunResult run = run_of({passing("gap")});
  EXPECT_EQ(outcome(run, run, {.same_stream = true}), "pass");
  EXPECT_EQ(outcome(run, run_of(run.results, "b"), {.same_stream = true}), "fail");
  EXPECT_EQ(outcome(run, run_of(run.results, "a", 400), {.same_stream = true}), "error");
}

TEST(StreamChange, IsPlacedBetweenCheckpointsOrAtAValue) {
  RunResult then = run_of({});
  RunResult now = then;
  now.checkpoints.pop_back();
  now.fingerprint = "other";
  StreamChange change = compare_streams(then, now);
  EXPECT_EQ(change.same_values, 8 * kMiB);
  EXPECT_EQ(change.differs_by, 16 * kMiB);

  now = run_of({}, "b");
  then.sample = {0.5, 0.25, 0.125};
  now.sample = {0.5, 0.25, 0.75};
  EXPECT_EQ(compare_streams(then, now).summary, "The stream changed at value 3.");
}

TEST(StreamChange, AShorterRunIsTheSameButAShorterInputIsNot) {
  RunResult shorter = run_of({}, "a", kMiB);
  EXPECT_EQ(compare_streams(run_of({}), shorter).state, StreamChange::State::kSame);
  shorter.stop = Stop::kEndOfInput;
  EXPECT_EQ(compare_streams(run_of({}), shorter).state, StreamChange::State::kChanged);
}

}  // namespace
}  // namespace rngaudit
