// Checks that start with the counts of about 2^50 bytes. Each lacks what one more block adds,
// so the statistic is right only if that is still counted exactly.
#include <numbers>

#include "battery/kernels/bit_counts.hpp"
#include "battery/tally/poolable.hpp"
#include "tests/support/check_harness.hpp"

namespace rngaudit::testing {
namespace {

constexpr std::uint64_t kMany = std::uint64_t{1} << 50;
// By mpmath: the logarithms of the normal tail at 7, and of chi-square's at 400 on 255 degrees.
constexpr double kLogSevenSigma = -27.3843074988;
constexpr double kLogChiSquare400 = -17.9138616209;

std::uint64_t zero() { return 0; }

std::vector<ShownStatistic> after_a_block(Check& check, const Domain& domain,
                                          const Generator& next) {
  Block block(domain);
  std::ranges::generate(block.buffer(), next);
  block.assign(kMany / domain.bytes_per_value() - kBlockValues, kBlockValues);
  check.consume(block);
  return shown(check.evaluate());
}

// The statistics of a check that is given `counts`, as a pool lists them, and then one block.
template <class... Counted>
std::vector<ShownStatistic> resumed(const std::string& test, int bits, const Overrides& overrides,
                                    const Generator& next, Counted... counts) {
  const Domain domain = Domain::of_bits(bits);
  CountArchive saved;
  saved(counts...);
  const std::vector<std::uint64_t> words = saved.take_written();
  CountArchive adding(words);
  const auto check = find_check_type(test)->make(domain, parameters_of(test, overrides));
  dynamic_cast<Poolable&>(*check).pool_counts(adding);
  adding.require_all_read();
  return after_a_block(*check, domain, next);
}

using Counts = std::vector<std::uint64_t>;

// 256 cells, the first 100 of which are two standard deviations off, less `lacking` in the first.
Histogram cells_at_chi_square_400(std::uint64_t lacking) {
  std::vector<std::uint64_t> counts(256, kMany / 256);
  for (std::size_t cell = 0; cell < 100; ++cell) counts[cell] += cell < 50 ? 1 << 22 : -(1 << 22);
  counts[0] -= lacking;
  return Histogram(counts);
}

// Bit 3 is seven standard deviations up.
BitCounts bits_at_seven_sigma() {
  BitCounts counts;
  counts.fill(kMany / 2);
  counts[3] += 7 << 24;
  return counts;
}

TEST(At2To50Bytes, Frequency) {
  const auto statistics = resumed("frequency", 8, {}, zero, cells_at_chi_square_400(kBlockValues),
                                  bits_at_seven_sigma(), kMany - kBlockValues);
  EXPECT_NEAR(named(statistics, "cells").value, 400, 1e-6);
  EXPECT_NEAR(named(statistics, "cells").tails.log_right, kLogChiSquare400, 1e-3);
  EXPECT_NEAR(named(statistics, "bits").tails.log_right, kLogSevenSigma + std::log(16), 1e-4);
  // 50 times 2^22 values are 50 lower than they should be.
  const double z = 2500 * 0x1p22 / std::sqrt(0x1p50 * 65535 / 12);
  EXPECT_NEAR(*named(statistics, "mean").tails.log_left,
              std::log(std::erfc(z / std::numbers::sqrt2) / 2), 1e-3);
}

TEST(At2To50Bytes, KolmogorovSmirnov) {
  const auto statistics =
      resumed("ks", 8, {}, zero, cells_at_chi_square_400(kBlockValues), kMany - kBlockValues);
  EXPECT_DOUBLE_EQ(statistics[0].value, 6.25 / 0x1p25);
  EXPECT_NEAR(statistics[0].tails.log_right, std::numbers::ln2 - 2 * 6.25 * 6.25, 1e-3);
}

TEST(At2To50Bytes, Serial) {
  const auto statistics = resumed("serial", 8, {{"pair_bits", 4}}, zero,
                                  cells_at_chi_square_400(kBlockValues / 2), Histogram(1 << 15));
  EXPECT_NEAR(named(statistics, "pairs").value, 400, 1e-6);
  EXPECT_NEAR(named(statistics, "pairs").tails.log_right, kLogChiSquare400, 1e-3);
}

TEST(At2To50Bytes, Gap) {
  Counts lengths;
  for (int length = 0; length < 48; ++length) lengths.push_back(kMany / 4 >> std::min(length, 46));
  lengths[0] += (1 << 26) - kBlockValues;
  lengths[1] -= 1 << 26;
  const auto statistics = resumed("gap", 8, {{"interval_bits", 1}}, zero, lengths);
  EXPECT_NEAR(named(statistics, "lengths").value, 16 + 32, 1e-6);
}

TEST(At2To50Bytes, Runs) {
  const std::array<std::uint64_t, 21> no_runs{};
  const auto statistics =
      resumed("runs", 8, {}, zero, no_runs, no_runs, kMany - kBlockValues, kMany / 2 + (7 << 24));
  EXPECT_NEAR(named(statistics, "above-below").tails.log_right, kLogSevenSigma, 1e-4);
}

TEST(At2To50Bytes, Autocorrelation) {
  // The least value scores -31, and the sum of squared products passes 64 bits.
  const Int128 pairs = kBlockValues - 1;
  const Int128 products = (Int128{7} << 33) - pairs * 961;
  const Int128 squared_products = (Int128{1} << 66) - pairs * 961 * 961;
  const auto statistics = resumed("autocorrelation", 8, {{"lags", IntegerList{1}}}, zero, kMany,
                                  products, squared_products, Int128{kMany} << 8, kMany);
  EXPECT_NEAR(statistics[0].tails.log_right, kLogSevenSigma, 1e-4);
}

TEST(At2To50Bytes, Bits) {
  const auto statistics = resumed("bits", 8, {}, zero, bits_at_seven_sigma(), kMany - kBlockValues,
                                  bits_at_seven_sigma(), kMany - (kBlockValues - 1));
  for (const ShownStatistic& statistic : statistics) {
    EXPECT_EQ(std::abs(statistic.value), 7) << statistic.name;
    EXPECT_NEAR(statistic.tails.log_right, kLogSevenSigma + std::log(16), 1e-4) << statistic.name;
  }
}

TEST(At2To50Bytes, Gap16WhileItsPositionsWrap) {
  const std::uint64_t pieces = kMany / 2 + 2 * kBlockValues;
  const auto at_least = [&](double gap) {
    return static_cast<double>(pieces) * std::pow(1 - 0x1p-16, gap - 1);
  };
  std::vector<std::uint64_t> gaps = {0};
  for (int gap = 1, width = 1; gap < 1 << 20; gap += width) {
    if (gap == 8192) width = 128;
    gaps.push_back(std::llround(at_least(gap) - at_least(gap + width)));
  }
  gaps.push_back(std::llround(at_least(1 << 20)));
  const std::uint64_t spike = gaps[4] + std::llround(10 * std::sqrt(gaps[4]));
  gaps[4] = spike - (4 * kBlockValues - 4);
  gaps.back() += 65536 - 4;  // The first sighting of each piece.
  const auto statistics = resumed(
      "gap16", 64, {}, [] { return 0x0001000200030004; }, gaps, pieces - 4 * kBlockValues);
  EXPECT_EQ(named(statistics, "spike").value, static_cast<double>(spike));
  EXPECT_NEAR(named(statistics, "spike").tails.log_right, std::log(2 * 8192) - 50, 0.01);
  EXPECT_NEAR(named(statistics, "fine").value, 100, 0.1);
}

TEST(At2To50Bytes, LeadingZeros) {
  std::vector<std::uint64_t> cells;
  for (int zeros = 0; zeros < 12; ++zeros)
    cells.insert(cells.end(), 4096, kMany / 8 / 4096 >> std::min(zeros, 10));
  cells[0] += (1 << 26) - kBlockValues;
  cells[4096] -= 1 << 26;
  const auto statistics = resumed(
      "leading-zeros", 32, {}, [] { return UINT32_MAX; }, cells);
  EXPECT_NEAR(named(statistics, "classes").value, 32 + 64, 1e-6);
}

TEST(At2To50Bytes, Residues) {
  std::vector<std::uint64_t> windows(19683, kMany >> 16);
  windows[0] += (1 << 20) - (kBlockValues - 8);
  windows[1] -= 1 << 20;
  const auto statistics = resumed("residues", 32, {}, zero, windows);
  EXPECT_NEAR(named(statistics, "long").value, 2 * 64, 1e-6);
}

TEST(At2To50Bytes, ARepeatIsNamedWithItsPlace) {
  const Domain domain = Domain::of_bits(64);
  const auto check = find_check_type("repeats")->make(domain, parameters_of("repeats"));
  std::vector<std::uint64_t> period(1000);
  std::ranges::generate(period, sound(domain, 1));
  period[0] = 0;
  const auto statistics =
      after_a_block(*check, domain, [&, n = 0U]() mutable { return period[n++ % 1000]; });
  // 2^47 - 16,384 + 1,000.
  EXPECT_EQ(statistics[0].finding,
            "the stream is periodic: near value 140,737,488,339,944, it repeats what it gave "
            "1,000 values earlier");
}

}  // namespace
}  // namespace rngaudit::testing
