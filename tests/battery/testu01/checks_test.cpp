#include <gtest/gtest.h>

#include "battery/checks/testu01/registry.hpp"
#include "support/error.hpp"
#include "tests/support/check_harness.hpp"

namespace rngaudit::battery::testu01 {
namespace {

using testing::is_decisive;
using testing::Overrides;
using testing::run_check;

const Domain kWords = Domain::of_bits(32);
constexpr std::uint64_t kPlenty = 100'000'000;

// SmallCrush's tests, cut down to some ten thousand values each.
std::map<std::string, Overrides> small_tests() {
  return {{"testu01-birthday-spacings", {{"samples", 8000}, {"divisions", 1 << 17}}},
          {"testu01-collision", {{"samples", 5000}, {"divisions", 512}}},
          {"testu01-gap", {{"samples", 2000}, {"high", 0.125}}},
          {"testu01-simple-poker", {{"samples", 500}}},
          {"testu01-coupon-collector", {{"samples", 500}}},
          {"testu01-max-of-t", {{"samples", 1000}, {"divisions", 50}, {"replications", 2}}},
          {"testu01-weight-distribution", {{"samples", 500}, {"group", 64}}},
          {"testu01-matrix-rank", {{"samples", 500}, {"rows", 20}, {"columns", 20}}},
          {"testu01-hamming-independence", {{"samples", 2000}, {"length", 25}, {"corners", 2}}},
          {"testu01-random-walk", {{"samples", 3000}}}};
}

TEST(Testu01Checks, AllFailAConstantStreamAndEnd) {
  for (const auto& [test, overrides] : small_tests()) {
    for (const std::uint64_t word : {0U, ~0U}) {
      for (const testing::ShownStatistic& statistic : run_check(
               test, kWords, [word] { return word; }, kPlenty, overrides)) {
        EXPECT_TRUE(is_decisive(statistic)) << test << "/" << statistic.name;
        EXPECT_TRUE(std::isfinite(statistic.value) && std::isfinite(statistic.tails.log_smaller()))
            << test;
      }
    }
  }
}

TEST(Testu01Checks, GapGivesUpOnAStreamThatSeldomVisits) {
  const auto seldom = [at = 0]() mutable { return ++at % 100 == 0 ? 0U : ~0U; };
  const Overrides overrides = small_tests()["testu01-gap"];
  EXPECT_TRUE(is_decisive(run_check("testu01-gap", kWords, seldom, 70'000, overrides)[0]));
}

TEST(Testu01Checks, RunOnExactlyTheValuesThatTheyNeed) {
  const auto reason = [](std::uint64_t values) {
    return run_check("testu01-random-walk", kWords, testing::sound(kWords, 1), values,
                     {{"samples", 4000}})[0]
        .skip_reason;
  };
  EXPECT_EQ(reason(20'000), "");
  EXPECT_EQ(reason(19'998), "needs about 2 more values");
}

TEST(Testu01Checks, SkipASourceThatIsTooCoarse) {
  const auto is_skipped = [](const CheckType& type, const Domain& domain) {
    return run_check(type.name, domain, {}, 0)[0].skip_reason.ends_with("too coarse");
  };
  for (const CheckType& type : testu01_check_types()) {
    EXPECT_TRUE(is_skipped(type, Domain::of_range(1, 5))) << type.name;
    if (small_tests().contains(type.name)) {
      EXPECT_TRUE(is_skipped(type, Domain::of_range(1, 6))) << type.name;
      EXPECT_EQ(is_skipped(type, Domain::of_reals(1 << 24)), type.name != "testu01-collision");
    }
    for (const Domain& fine : {Domain::of_bits(30), Domain::of_range(1, 2147483646),
                               Domain::of_reals(1'000'000'000'000'000), Domain::of_bits(64)}) {
      EXPECT_FALSE(is_skipped(type, fine)) << type.name << " on " << describe(fine);
    }
  }
}

TEST(Testu01Checks, SkipDiceThatLieOnTheEdgesOfTheirCells) {
  const Overrides six_cells{{"dropped_bits", 0}, {"divisions", 6}, {"hand", 5}, {"samples", 1000}};
  EXPECT_TRUE(run_check("testu01-simple-poker", Domain::of_range(1, 6), {}, 0, six_cells)[0]
                  .skip_reason.ends_with("too coarse"));
}

TEST(Testu01Checks, MaxOfTSkipsAGridThatWouldInflateItsDistance) {
  // Two classes fit bytes exactly, but the six zeros among 1,500 add about 0.8 to A^2.
  const Overrides two_classes{{"divisions", 2}, {"group", 1}, {"samples", 1500}};
  EXPECT_TRUE(run_check("testu01-max-of-t", Domain::of_range(1, 256), {}, 0, two_classes)[1]
                  .skip_reason.find("too coarse") != std::string::npos);
  testing::expect_honest("testu01-max-of-t", Domain::of_bits(11), kPlenty, 1000, two_classes);
}

TEST(Testu01Checks, RefuseParametersThatDoNotGoTogether) {
  const std::vector<std::pair<std::string, Overrides>> refused{
      {"birthday-spacings", {{"divisions", 1000}}},
      {"collision", {{"dimensions", 5}}},
      {"gap", {{"low", 0.5}}},
      {"weight-distribution", {{"high", 1.0}}},
      {"max-of-t", {{"samples", 1000}}},
      {"matrix-rank", {{"bits", 13}}},
      {"hamming-independence", {{"length", 2}, {"corners", 2}}},
      {"random-walk", {{"steps", 7}}}};
  for (const auto& [test, overrides] : refused) {
    EXPECT_THROW(run_check("testu01-" + test, kWords, {}, 0, overrides), Error) << test;
  }
  EXPECT_THROW(run_check("testu01-gap", Domain::of_range(1, 6), {}, 0, {{"part", "low"}}), Error);
}

TEST(SlowTestu01Checks, AreHonest) {
  for (const auto& [test, overrides] : small_tests()) {
    testing::expect_honest(test, kWords, kPlenty, 300, overrides);
    testing::expect_honest(test, Domain::of_range(0, 2'999'999'998), kPlenty, 200, overrides);
  }
}

}  // namespace
}  // namespace rngaudit::battery::testu01
