#include <random>
#include <rngaudit/gtest.hpp>

#include "../generators/splitmix.hpp"

TEST(SplitMix, PassesTheClassicTests) {
  EXPECT_THAT(rngaudit::test(SplitMix(1), {.battery = "classic"}), rngaudit::Passes());
}

TEST(Minstd, LiesOnFewPlanes) {
  EXPECT_THAT(rngaudit::test(std::minstd_rand0(1), {.battery = "classic"}),
              rngaudit::FailsTest("spectral"));
}
