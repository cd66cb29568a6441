#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <random>

#include "engines/declared_domain.hpp"
#include "engines/numbers/real_grid.hpp"
#include "support/error.hpp"
#include "tests/support/layer_names.hpp"

namespace rngaudit {
namespace {

TEST(DeclaredDomain, TakesPowersAndSigns) {
  EXPECT_EQ(declared_domain({.range = "1..2^31-2"}), Domain::of_range(1, 2147483646));
  EXPECT_EQ(declared_domain({.range = "-2^7..0x7f"}), Domain::of_range(-128, 127));
  EXPECT_EQ(declared_domain({.range = "0..2^64-1"}), Domain::of_bits(64));
  for (const char* text : {"0..2^64", "1..1", "1..", "..", "0.5..1", "0..9^99"}) {
    EXPECT_THROW(declared_domain({.range = text}), Error) << text;
  }
}

TEST(DeclaredDomain, RealsMayHaveAnyEnds) {
  EXPECT_FALSE(declares_reals({.range = "-2^7..0x7f", .step = "5"}));
  EXPECT_TRUE(declares_reals({.range = "0..1", .step = "1/255"}));
  const RealRange range = declared_real_range({.range = "-0.5..3/4"});
  EXPECT_EQ(std::pair(range.low, range.high), std::pair(-0.5, 0.75));
  for (const char* text : {"0.5..0.5", "0..1/0", "nan..1", "0.5", "0..1e300"}) {
    EXPECT_THROW(declared_real_range({.range = text}), Error) << text;
  }
}

std::vector<double> printed_reals(int count, int decimals, const std::function<double()>& draw) {
  std::vector<double> values(count);
  for (double& value : values) value = std::stod(fmt::format("{:.{}f}", draw(), decimals));
  return values;
}

// Every multiple of 1/1000 is as near a multiple of 1/800 as printing could have moved it.
TEST(RealGrid, PrintingAloneMakesNoLattice) {
  std::mt19937_64 random(1);
  for (const int width : {1, 3, 7, 100}) {
    std::uint64_t steps = width;
    for (int decimals = 1; decimals <= 9; ++decimals) {
      steps *= 10;
      for (const int count : {30, 300, 3000}) {
        const auto values =
            printed_reals(count, decimals, [&] { return width * std::ldexp(random() >> 11, -53); });
        EXPECT_EQ(infer_real_grid(values, {.range = fmt::format("0..{}", width)}).steps, steps)
            << count;
      }
    }
  }
}

TEST(RealGrid, FindsALatticeBehindFewDecimals) {
  std::mt19937_64 random(1);
  for (const std::uint64_t steps : {360, 500, 1024, 2000, 3000, 4096, 5000, 7919}) {
    const auto values = printed_reals(5000, 4, [&] {
      return static_cast<double>(random() % steps) / static_cast<double>(steps);
    });
    EXPECT_EQ(infer_real_grid(values, {}).steps, steps);
  }
}

TEST(SlowRealGrid, SixDigitsShareFloatsUnevenly) {
  std::mt19937_64 random(1);
  for (const int bits : {24, 53}) {
    std::vector<double> values(1 << 18);
    for (double& value : values) {
      value = std::stod(fmt::format("{:g}", std::ldexp(random() >> (64 - bits), -bits)));
    }
    EXPECT_EQ(infer_real_grid(values, {}).steps, bits == 24 ? 100000U : 1000000U);
  }
}

}  // namespace
}  // namespace rngaudit
