#include <gmock/gmock.h>

#include "support/error.hpp"
#include "tests/support/check_harness.hpp"

namespace rngaudit::testing {
namespace {

constexpr Domain kTurnWords = Domain::of_bits(32);

Battery battery_in_turn(std::vector<CheckConfig> checks) {
  return {.name = "turns", .fixed = true, .in_turn = true, .checks = std::move(checks)};
}

// The first takes 64 values for each sample; the second, as many as its gaps happen to need.
std::vector<CheckConfig> three_sampled_checks() {
  const auto check = [](const char* test, const char* label, std::int64_t samples) {
    return CheckConfig{test, label, parameters_of(test, {{"samples", samples}})};
  };
  return {check("testu01-simple-poker", "first", 1001), check("testu01-gap", "", 500),
          check("testu01-simple-poker", "last", 700)};
}

TEST(InTurn, EachCheckStartsAtTheValueWhereTheLastOneStopped) {
  std::vector<std::uint64_t> values(400'000);
  std::ranges::generate(values, sound(kTurnWords, 1));
  // A gap ends at a value whose bits 2 to 9 are clear: under 1/256, after 22 bits are dropped.
  std::vector<std::size_t> starts = {0, 64 * 1001, 64 * 1001};
  for (int gaps = 0; gaps < 500; ++starts[2]) gaps += values[starts[2]] % 1024 < 4 ? 1 : 0;
  starts.push_back(starts[2] + 64 * 700);

  const Battery battery = battery_in_turn(three_sampled_checks());
  for (const int threads : {1, 2}) {
    TestSource source(kTurnWords, replay(values), values.size());
    const RunResult run = run_battery(source, battery, {.threads = threads});
    EXPECT_EQ(run.verdict, Verdict::kPass);
    ASSERT_EQ(run.results.size(), 3U);
    for (std::size_t turn = 0; turn < 3; ++turn) {
      const CheckConfig& check = battery.checks[turn];
      const auto alone =
          run_check(check.test, kTurnWords,
                    replay({values.begin() + std::ptrdiff_t(starts[turn]), values.end()}),
                    values.size() - starts[turn], check.parameters.values);
      EXPECT_EQ(run.results[turn].value, alone[0].value) << check.id();
      EXPECT_EQ(run.results[turn].bytes, 4 * (starts[turn + 1] - starts[turn])) << check.id();
    }
  }
}

TEST(InTurn, AShortInputIsIncompleteAndKeepsTheTurnsThatEnded) {
  TestSource source(kTurnWords, sound(kTurnWords, 1), 100'000);
  const RunResult run = run_battery(source, battery_in_turn(three_sampled_checks()));
  EXPECT_EQ(run.verdict, Verdict::kIncomplete);
  EXPECT_THAT(run.message, ::testing::HasSubstr("'turns' needs about"));
  EXPECT_EQ(run.results[0].verdict, StatisticVerdict::kPass);
  EXPECT_EQ(run.results[2].verdict, StatisticVerdict::kSkipped);
}

TEST(InTurn, ChecksWithNoSizeOfTheirOwnShareTheBudget) {
  const Battery battery = battery_in_turn({default_check("bits"), default_check("gap16")});
  TestSource endless(kTurnWords, sound(kTurnWords, 1));
  EXPECT_THROW(run_battery(endless, battery), Error);
  // Bit 0 is stuck in the second half, which the first check must not see.
  const Generator next = [bits = sound(kTurnWords, 1), count = 0]() mutable {
    return bits() | (count++ < 1 << 17 ? 0 : 1);
  };
  TestSource source(kTurnWords, next);
  const RunResult run = run_battery(source, battery, {.max_bytes = 1 << 20});
  for (const StatisticResult& row : run.results) EXPECT_EQ(row.bytes, 1U << 19);
  EXPECT_EQ(run.results.front().verdict, StatisticVerdict::kPass);
  EXPECT_EQ(run.verdict, Verdict::kFail);
}

}  // namespace
}  // namespace rngaudit::testing
