#include <gtest/gtest-spi.h>

#include <random>

#include "rngaudit/gtest.hpp"

namespace {

using ::testing::HasSubstr;
using ::testing::Not;

rngaudit::TestOptions brief() { return {.battery = "classic", .max_bytes = 1 << 18}; }

struct Die {
  static constexpr unsigned min() { return 1; }
  static constexpr unsigned max() { return 6; }
  unsigned operator()() {
    if (++throws == stray_at) return 7;
    if (throws == broken_at) throw std::logic_error("lost");
    return 1 + static_cast<unsigned>(bits() % 6);
  }

  int stray_at = 0;
  int broken_at = 0;
  int throws = 0;
  std::mt19937_64 bits{1};
};

TEST(Library, AnEngineEqualsTheBuiltInOne) {
  rngaudit::TestOptions seeded = brief();
  seeded.seed = "7";
  const auto ours = rngaudit::test(std::mt19937(7), brief());
  const auto built_in = rngaudit::test_source("mt19937", seeded);
  EXPECT_THAT(ours, rngaudit::Passes());
  EXPECT_EQ(ours.values, 65536U);
  EXPECT_EQ(ours.fingerprint, built_in.fingerprint);
  EXPECT_EQ(ours.statistics.at(0).p_value, built_in.statistics.at(0).p_value);
  EXPECT_THAT(ours.json, HasSubstr("\"rngaudit/1\""));
}

TEST(Library, TheMatchersFailureIsTheFinding) {
  const auto result = rngaudit::test_source("randu", brief());
  EXPECT_THAT(result, rngaudit::FailsTest("spectral"));
  EXPECT_NONFATAL_FAILURE(EXPECT_THAT(result, rngaudit::Passes()), "15 planes");
}

TEST(Library, AGeneratorThatBreaksDownNeverPasses) {
  EXPECT_THAT(rngaudit::test(Die(), brief()), rngaudit::Passes());
  const auto stray = rngaudit::test(Die{.stray_at = 5001}, brief());
  EXPECT_THAT(stray, Not(rngaudit::Passes()));
  EXPECT_THAT(stray.message, HasSubstr("gave 7, outside"));
  EXPECT_EQ(stray.values, 5000U);
  const auto broken = rngaudit::test(Die{.broken_at = 5001}, brief());
  EXPECT_EQ(broken.verdict, "error");
  EXPECT_THAT(broken.summary, HasSubstr("lost"));
}

TEST(Library, BadOptionsThrow) {
  const std::vector<rngaudit::TestOptions> bad = {{.battery = "quik"}, {.only = {"none"}},
                                                  {.alpha = 2},        {.fail_on = "all"},
                                                  {.allow = {"none"}}, {.bits = 3}};
  for (const auto& options : bad) EXPECT_THROW(rngaudit::test(Die(), options), std::runtime_error);
  EXPECT_THROW(rngaudit::test_source("no-such-engine"), std::runtime_error);
}

}  // namespace
