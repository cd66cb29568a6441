#include <gmock/gmock.h>

#include <numbers>

#include "battery/run/judge.hpp"
#include "tests/support/check_harness.hpp"

namespace rngaudit::testing {
namespace {

// With all of alpha for one tail, the whole-run p-value is the statistic's own.
RunResult judged_alone(const Statistic& statistic, Secrecy secrecy, double alpha = 1e-6) {
  const Battery battery{.checks = {default_check("ks")}};
  const RunOptions options{.alpha = alpha, .secrecy = secrecy};
  RunResult run{.checkpoints = {{}}};
  Judge judge(battery, options);
  judge.look({{{statistic}}}, true, run);
  run.verdict = judge.verdict(run);
  return run;
}

TEST(Secrecy, ACheckThatDisclosesNothingShowsNothing) {
  const std::string value = "0.71828";
  const Statistic careless{.value = 0.71828,
                           .tails = {-123.456 * std::numbers::ln10},
                           .finding = "the value is " + value,
                           .published_p = 0.123456,
                           .corrected_p = 0.654321,
                           .note = value,
                           .data = PlotData{{"values", {0.71828}}}};
  const StatisticResult open = judged_alone(careless, Secrecy::kShowValues).results.at(0);
  EXPECT_EQ(std::tuple(open.value, open.p_value, open.finding, open.note, open.data.size()),
            std::tuple(0.71828, 0.123456, "the value is 0.71828", value, 1));

  const RunResult run = judged_alone(careless, Secrecy::kHideValues);
  const StatisticResult& hidden = run.results.at(0);
  EXPECT_EQ(std::tuple(hidden.value, hidden.hides_statistic, hidden.note, hidden.data.size()),
            std::tuple(0, true, "", 0));
  EXPECT_EQ(hidden.finding, "the values differ from those of a perfect source");
  EXPECT_EQ(std::tuple(hidden.p_value, hidden.corrected_p_value), std::tuple(0.123, 0.654));
  EXPECT_THAT((std::vector{hidden.log10_p, hidden.log10_run_p, run.log10_run_p,
                           run.checkpoints[0].log10_p.at("ks")}),
              ::testing::Each(-123));
  EXPECT_EQ(judged_alone(Statistic::skipped("", value), Secrecy::kHideValues).results[0].reason,
            "does not suit these values");
}

TEST(Secrecy, WhatIsDisclosedStaysExact) {
  Statistic count{.value = disclosed(7.0), .published_p = 0.123456};
  count.data["counts"] = disclosed(std::vector{7.0});
  count.data["values"] = std::vector{0.71828};
  const StatisticResult result = judged_alone(count, Secrecy::kHideValues).results.at(0);
  EXPECT_EQ(std::tuple(result.value, result.p_value), std::tuple(7, 0.123456));
  EXPECT_EQ(result.data, (PlotData{{"counts", {7}}}));
}

TEST(Secrecy, RoundingCrossesNoThreshold) {
  // log10(2e-6) is -5.699, which rounds down, and log10(3e-6) is -5.523, which rounds up.
  for (const auto& [alpha, p, verdict] :
       {std::tuple(2e-6, 2.001e-6, Verdict::kSuspect), std::tuple(3e-6, 2.999e-6, Verdict::kFail),
        std::tuple(1e-6, 0.999e-6, Verdict::kFail), std::tuple(1e-6, 0.999e-3, Verdict::kSuspect),
        std::tuple(1e-6, 1.001e-3, Verdict::kPass)}) {
    EXPECT_EQ(
        judged_alone({.value = 0.5, .tails = {std::log(p)}}, Secrecy::kHideValues, alpha).verdict,
        verdict)
        << p;
  }
}

TEST(Secrecy, NoBoundOrFindingNamesTheLowEndOfAnOddRange) {
  const Domain domain = Domain::of_range(718281, 718281 + 255);
  const Battery battery{.budget_bytes = 10000, .checks = {default_check("bits")}};
  for (const Secrecy secrecy : {Secrecy::kShowValues, Secrecy::kHideValues}) {
    TestSource fair(domain, sound(domain, 1));
    TestSource biased(domain, [next = sound(domain, 1)] { return next() & (next() | ~4U); });
    for (const std::string& text :
         {run_battery(fair, battery, {.secrecy = secrecy}).rules_out.at(0).text,
          run_battery(biased, battery, {.secrecy = secrecy}).results.at(0).finding}) {
      EXPECT_EQ(text.find("less 718281") != text.npos, secrecy == Secrecy::kShowValues) << text;
    }
  }
}

}  // namespace
}  // namespace rngaudit::testing
