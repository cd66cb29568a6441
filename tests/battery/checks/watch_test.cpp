#include <gmock/gmock.h>
#include <gsl/gsl_cdf.h>

#include <cstring>
#include <numbers>

#include "tests/support/check_harness.hpp"

namespace rngaudit::testing {
namespace {

using Values = std::vector<std::uint64_t>;

constexpr Domain kWatched32 = Domain::of_bits(32);
constexpr std::size_t kWatchedValues = 6 * kBlockValues;

Values sound_values(const Domain& domain, std::uint64_t seed, std::size_t count = kWatchedValues) {
  Values values(count);
  std::ranges::generate(values, sound(domain, seed));
  return values;
}

Values with_stretch(Values values, std::size_t first, std::size_t length, const Generator& next) {
  std::generate_n(values.begin() + static_cast<std::ptrdiff_t>(first), length, next);
  return values;
}

// Writes `bytes` over the values' own bytes, at any alignment.
Values with_bytes(Values values, std::size_t width, std::size_t offset, const std::string& bytes) {
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    std::memcpy(reinterpret_cast<char*>(&values[(offset + at) / width]) + (offset + at) % width,
                &bytes[at], 1);
  }
  return values;
}

ShownStatistic watched(const std::string& test, const std::string& name, const Domain& domain,
                       const Values& values) {
  return named(run_check(test, domain, replay(values), values.size()), name);
}

void expect_placed(const ShownStatistic& statistic, std::size_t first, std::size_t length,
                   double slack) {
  ASSERT_TRUE(is_decisive(statistic)) << statistic.name << " at " << first;
  ASSERT_TRUE(statistic.where) << statistic.finding;
  EXPECT_NEAR(static_cast<double>(statistic.where->first), static_cast<double>(first), slack);
  EXPECT_NEAR(static_cast<double>(statistic.where->last), static_cast<double>(first + length - 1),
              slack);
}

TEST(Stuck, ARunHasTheChanceOfItsPredictedValues) {
  const Values values =
      with_stretch(sound_values(kWatched32, 1), 20'001, 9, [] { return 0xdeadbeef; });
  const ShownStatistic statistic = watched("stuck", "value", kWatched32, values);
  // The first two of the nine predict the other seven, and four lags are tried at each place.
  EXPECT_NEAR(statistic.tails.log_right,
              std::log(4.0 * kWatchedValues) - 7 * 32 * std::numbers::ln2, 1e-9);
  EXPECT_EQ(statistic.finding, "0xdeadbeef comes 9 times in a row");
  EXPECT_EQ(statistic.where, (Place{20'001, 20'009}));
}

TEST(Stuck, FindsSixtyFourBytesOfAnyConstantAtAnyWidthAndAlignment) {
  for (const std::size_t width : {1, 2, 4, 8}) {
    const Domain domain = Domain::of_bits(static_cast<int>(8 * width));
    const Values good = sound_values(domain, width, 2 * kBlockValues);
    for (const std::string constant : {"Z", "ab", "abc", "abcd", "abcdefgh"}) {
      std::string bytes;
      while (bytes.size() < 64) bytes += constant;
      // The last few are cut by the end of a block.
      for (const std::size_t before_end : {1003, 64, 37, 32, 8}) {
        if (constant.size() == 3 && before_end < 64) continue;
        const std::size_t offset = kBlockValues * width - before_end;
        expect_placed(watched("stuck", "value", domain, with_bytes(good, width, offset, bytes)),
                      offset / width, 64 / width, 16.0 / static_cast<double>(width));
      }
    }
  }
}

TEST(Stuck, FindsEveryStretchThatItRulesOut) {
  for (const Domain& domain : {kWatched32, Domain::of_bits(64), Domain::of_bits(1),
                               Domain::of_range(1, 6), Domain::of_reals(1'000'000)}) {
    const Battery battery{.budget_bytes = 2 * kBlockValues * domain.bytes_per_value(),
                          .checks = {default_check("stuck")}};
    const Values good = sound_values(domain, 2, 2 * kBlockValues);
    TestSource source(domain, replay(good));
    const RunResult pass = run_battery(source, battery, {.threads = 1});
    ASSERT_EQ(pass.rules_out.size(), 1U) << describe(domain);
    const auto length = static_cast<std::size_t>(pass.rules_out[0].bound);
    for (std::size_t trial = 0; trial <= 20; ++trial) {
      TestSource spoiled(domain, replay(with_stretch(good, kBlockValues - length * trial / 20,
                                                     length, [] { return 1; })));
      EXPECT_EQ(run_battery(spoiled, battery, {.threads = 1}).verdict, Verdict::kFail)
          << describe(domain) << ", " << trial;
    }
  }
}

TEST(Stuck, NamesWhatHoldsEverywhereWithoutAPlace) {
  const ShownStatistic constant = watched("stuck", "value", kWatched32, Values(40'000, UINT32_MAX));
  EXPECT_EQ(constant.finding, "every value is 0xffffffff");
  EXPECT_FALSE(constant.where);
  Values values = sound_values(Domain::of_bits(64), 1);
  for (std::uint64_t& value : values) value = value << 32 | 0x1234;
  const ShownStatistic low = watched("stuck", "bits", Domain::of_bits(64), values);
  EXPECT_EQ(low.finding, "the low 32 bits never change");
  EXPECT_FALSE(low.where);
}

TEST(Stuck, PlacesCountersAndStuckBits) {
  const Values good = sound_values(kWatched32, 3);
  for (const std::uint32_t step : {1U, 0x9e3779b9U, -3U}) {
    const auto counter = [step, at = 0x55550000U]() mutable { return at += step; };
    const ShownStatistic statistic =
        watched("stuck", "counter", kWatched32, with_stretch(good, 16'000, 20'000, counter));
    expect_placed(statistic, 16'000, 20'000, 0);
    EXPECT_THAT(
        statistic.finding,
        ::testing::HasSubstr(step == -3U ? "down in steps of 3 for 20,000" : "in steps of"));
  }
  std::string wide(512, 0);
  for (std::uint64_t at = 0, value = 1; at < 64; ++at, value += 0x9e3779b97f4a7c15)
    std::memcpy(&wide[8 * at], &value, 8);
  expect_placed(watched("stuck", "counter", kWatched32, with_bytes(good, 4, 4000, wide)), 1000, 128,
                0);
  const auto stuck_bit = [next = sound(kWatched32, 4)] { return next() | 1 << 17; };
  const ShownStatistic bit =
      watched("stuck", "bits", kWatched32, with_stretch(good, 50'000, 200, stuck_bit));
  expect_placed(bit, 50'000, 200, 8);
  EXPECT_THAT(bit.finding, ::testing::StartsWith("bit 17 does not change for 20"));
}

TEST(CommonValues, AnErrorCodeHasABinomialTail) {
  for (const std::uint64_t code : {0U, 0xffffffffU, 0x80000000U}) {
    Values values = sound_values(kWatched32, 5);
    for (std::size_t at = 1; at <= 5; ++at) values[at * 17'000] = code;
    // Five among n have a chance of n^5 / 5! / 2^160, to five digits, and four values are watched.
    const double mean = kWatchedValues * 0x1p-32;
    EXPECT_NEAR(watched("common-values", "special", kWatched32, values).tails.log_right,
                std::log(4 * std::pow(mean, 5) / 120), 1e-3);
  }
}

TEST(CommonValues, NamesAScatteredValueAndPlacesABurst) {
  for (const std::uint64_t code : {0U, 0xdeadbeefU}) {
    Values values = sound_values(kWatched32, 6, 16'000);
    for (std::size_t at = 0; at < values.size(); at += 10) values[at] = code;
    const ShownStatistic statistic =
        watched("common-values", code == 0 ? "special" : "any", kWatched32, values);
    EXPECT_EQ(statistic.finding,
              code == 0 ? "0 is 10% of the values" : "0xdeadbeef is 10% of the values");
    EXPECT_GT(statistic.plainness, 0);
  }
  // Of 16 bits, 40 more zeros are lost in a long stream, but not in one block.
  const Domain domain = Domain::of_range(-30'000, 30'000);
  Values values = sound_values(domain, 7);
  for (std::size_t at = 0; at < 40; ++at) values[40'000 + 100 * at] = 29'999;
  expect_placed(watched("common-values", "burst", domain, values), 40'000, 3901, 0);
}

Generator biased_words(double rate) {
  return [rate, bits = SoundBits(8)]() mutable {
    std::uint64_t word = 0;
    for (int bit = 0; bit < 32; ++bit)
      word = 2 * word + (static_cast<double>(bits()) < rate * 0x1p64 ? 1 : 0);
    return word;
  };
}

TEST(LocalBias, IsABoundOnTheBinomialTail) {
  // One cell, and so one window in the block and one for the whole stream.
  const Values values = with_stretch(Values(128), 0, 128, biased_words(0.44));
  unsigned ones = 0;
  for (const std::uint64_t value : values) ones += std::popcount(value);
  const double exact = std::log(2 * 2 * gsl_cdf_binomial_P(ones, 0.5, 4096));
  const double log_p = watched("local-bias", "ones", kWatched32, values).tails.log_right;
  EXPECT_GE(log_p, exact);
  EXPECT_LE(log_p, exact + 4);
}

TEST(LocalBias, PlacesShortAndLongStretches) {
  const Values good = sound_values(kWatched32, 9, 64 * kBlockValues);
  for (const std::size_t first : {5'003, 15'500, 1'046'000}) {
    const ShownStatistic statistic = watched("local-bias", "ones", kWatched32,
                                             with_stretch(good, first, 2048, biased_words(0.44)));
    expect_placed(statistic, first, 2048, 128);
    EXPECT_NEAR(statistic.value, 0.44, 0.015);
  }
  expect_placed(watched("local-bias", "ones", kWatched32,
                        with_stretch(good, 262'144, 262'144, biased_words(0.498))),
                262'144, 262'144, 0);
  const auto one_bit = [next = sound(kWatched32, 10)] {
    const auto word = next();
    return word | (next() % 4 == 0 ? 32 : 0);
  };
  const ShownStatistic bit =
      watched("local-bias", "bit", kWatched32, with_stretch(good, 300'000, 20'000, one_bit));
  expect_placed(bit, 300'000, 20'000, 4096);
  EXPECT_THAT(bit.finding, ::testing::HasSubstr("bit 5 is 1 in 6"));
  EXPECT_FALSE(watched("local-bias", "ones", kWatched32,
                       with_stretch(Values(100'000), 0, 100'000, biased_words(0.495)))
                   .where);
}

TEST(LocalFrequency, IsAgrawalsBound) {
  // 256 throws in one window, and the same once more as the whole stream.
  const std::array counts = {96, 64, 48, 24, 16, 8};
  Values values;
  double half_g = 0;
  for (std::size_t face = 0; face < 6; ++face) {
    values.insert(values.end(), counts[face], face);
    half_g += counts[face] * std::log(counts[face] * 6.0 / 256);
  }
  const double log_p =
      watched("local-frequency", "", Domain::of_range(1, 6), values).tails.log_right;
  EXPECT_NEAR(log_p, std::log(2) - half_g + 5 * std::log(std::numbers::e * half_g / 5), 1e-6);
  EXPECT_GT(log_p, std::log(gsl_cdf_chisq_Q(2 * half_g, 5)));
}

TEST(LocalFrequency, PlacesUnevenStretchesOfEveryKindOfValue) {
  // These bytes have four ones each, so no count of bits sees them.
  const auto balanced = [next = sound(Domain::of_bits(8), 11)] {
    std::uint64_t word = 0;
    for (int bytes = 0; bytes < 4;) {
      if (const std::uint64_t byte = next(); std::popcount(byte) == 4)
        word = word << 8 | byte, ++bytes;
    }
    return word;
  };
  const ShownStatistic statistic =
      watched("local-frequency", "", kWatched32,
              with_stretch(sound_values(kWatched32, 12), 30'000, 5000, balanced));
  expect_placed(statistic, 30'000, 5000, 512);
  for (const Domain& domain :
       {Domain::of_range(1, 6), Domain::of_reals(Uint128{1} << 53), Domain::of_range(1, 99'999)}) {
    const Generator low_half = sound(Domain::of_range(0, domain.max / 2), 13);
    expect_placed(watched("local-frequency", "", domain,
                          with_stretch(sound_values(domain, 14), 60'000, 9000, low_half)),
                  60'000, 9000, 2048);
  }
}

TEST(SlowWatches, AreHonest) {
  for (const Domain& domain :
       {Domain::of_bits(8), Domain::of_bits(16), kWatched32, Domain::of_bits(64),
        Domain::of_bits(1), Domain::of_range(1, 6), Domain::of_reals(1'000'000)}) {
    for (const char* test : {"stuck", "common-values", "local-bias", "local-frequency"}) {
      expect_honest(test, domain, 1000, 400);
      expect_honest(test, domain, 40'000, 200);
    }
  }
}

}  // namespace
}  // namespace rngaudit::testing
