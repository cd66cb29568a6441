// Reference values are from mpmath at 40 digits, and for Kolmogorov's law from SciPy's kstwo.
#include "battery/stats/distributions.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "battery/stats/cell_fit.hpp"
#include "battery/stats/histogram.hpp"
#include "battery/stats/kolmogorov.hpp"
#include "battery/stats/occupancy.hpp"
#include "battery/stats/score_sum.hpp"
#include "battery/stats/window_counts.hpp"
#include "tests/support/layer_names.hpp"

namespace rngaudit {
namespace {

constexpr std::uint64_t kHuge = std::uint64_t{1} << 50;

// The accuracy that the header promises.
void expect_log(double actual, double expected) {
  EXPECT_NEAR(actual, expected, expected > std::log(1e-280) ? 1e-6 : 0.01);
}

TEST(Distributions, Normal) {
  expect_log(log_normal_tail(-3), -0.00135080996475);
  expect_log(log_normal_tail(0.5), -1.17591176159);
  expect_log(log_normal_tail(7), -27.3843074988);
  expect_log(log_normal_tail(40), -804.608442014);
  expect_log(log_normal_tail(150), -11255.9296183);
}

TEST(Distributions, ChiSquare) {
  expect_log(*chi_square_tails(1, 0.001).log_left, -3.67983564769);
  expect_log(chi_square_tails(5, 11.07).log_right, -2.99553991961);
  expect_log(*chi_square_tails(5, 11.07).log_left, -0.0513034193045);
  expect_log(chi_square_tails(255, 400).log_right, -17.9138616209);
  expect_log(*chi_square_tails(65535, 63000).log_left, -28.0494380336);
  expect_log(chi_square_tails(10, 5000).log_right, -2471.88026915);
  expect_log(*chi_square_tails(4000, 100).log_left, -5432.45303499);
  // Past the degrees of freedom at which Boost.Math's series end.
  expect_log(chi_square_tails(2e10, 2.00001e10).log_right, -1.17591461429);
  expect_log(chi_square_tails(2e10, 2.00014e10).log_right, -27.3831655515);
  expect_log(*chi_square_tails(2e10, 1.99986e10).log_left, -27.3854495661);
  expect_log(chi_square_tails(2e9, 2.002e9).log_right, -504.040731148);
}

TEST(Distributions, Poisson) {
  expect_log(poisson_tails(4, 4).log_right, -0.568225455627);
  expect_log(poisson_tails(4, 40).log_right, -58.7664864519);
  expect_log(*poisson_tails(32, 1).log_left, -28.5034924385);
  expect_log(poisson_tails(1e-9, 3).log_right, -63.9615569808);
  expect_log(poisson_tails(4, 4000).log_right, -23640.0860999);
  expect_log(poisson_tails(4e6, 4014000).log_right, -27.3540259222);
  expect_log(*poisson_tails(4e6, 3986000).log_left, -27.4111203702);
}

TEST(Distributions, Binomial) {
  expect_log(binomial_tails(10, 0.5, 10).log_right, -6.9314718056);
  expect_log(binomial_tails(100, 1.0 / 6, 50).log_right, -31.7041937319);
  expect_log(*binomial_tails(1000, 0.5, 390).log_left, -27.0497166357);
  expect_log(binomial_tails(100000, 0.5, 99000).log_right, -63718.9223427);
  expect_log(binomial_tails(1024, 0x1p-32, 1000).log_right, -22069.4108011);
  expect_log(binomial_tails(10000000, 0.5, 5011000).log_right, -27.0761533915);
  expect_log(*binomial_tails(10000000, 0.25, 2490000).log_left, -29.6128463436);
}

// From SciPy.
TEST(Distributions, LargeCountsNearTheirMean) {
  expect_log(binomial_tails(100000000, 0.5, 50000001).log_right, -0.693226972199);
  expect_log(binomial_tails(1000000000, 0.01, 10000001).log_right, -0.693315405666);
  expect_log(binomial_tails(1000000000, 0.01, 10003000).log_right, -1.77068169022);
  expect_log(poisson_tails(4e6, 4000000).log_right, -0.693014208641);
  expect_log(poisson_tails(4000000.5, 4000001).log_right, -0.693213673148);
  expect_log(poisson_tails(4e6, 4001900).log_right, -1.76540440469);
}

TEST(Distributions, Kolmogorov) {
  struct Case {
    std::uint64_t count;
    double distance, right, left;
  };
  for (const Case& c : {Case{5, 0.26, 0.81234688, 0.18765312},
                        {5, 0.56328, 0.0499967654432, 0.950003234557},
                        {20, 0.29408, 0.049994160272, 0.950005839728},
                        {10, 0.48893, 0.0100003714101, 0.98999962859},
                        {100, 0.35, 1.86522871909e-11, 1},
                        {100, 0.012, 1, 3.71558944502e-30},
                        {1000, 0.1, 3.70368709682e-09, 1}}) {
    const Tails tails = kolmogorov_tails(c.count, c.distance);
    expect_log(tails.log_right, std::log(c.right));
    expect_log(*tails.log_left, std::log(c.left));
  }
  EXPECT_NEAR(kolmogorov_tails(5000, 0.02).log_right, std::log(0.0361394139533), 1e-3);
  EXPECT_NEAR(kolmogorov_tails(2000, 0.08).log_right, std::log(1.39719291931e-11), 0.05);
  EXPECT_NEAR(*kolmogorov_tails(2000, 0.005).log_left, std::log(4.59040969072e-10), 0.1);
}

TEST(ScoreSum, FollowsTheExactSumOfAHundredDice) {
  std::vector<double> law = {1};
  for (int die = 0; die < 100; ++die) {
    std::vector<double> next(law.size() + 5);
    for (std::size_t sum = 0; sum < law.size(); ++sum) {
      for (int face = 0; face < 6; ++face) next[sum + face] += law[sum] / 6;
    }
    law = next;
  }
  const std::vector<double> chances(6, 1.0 / 6), scores = {-2.5, -1.5, -0.5, 0.5, 1.5, 2.5};
  double right = 0;
  for (int sum = 500; sum > 250; --sum) {
    right += law[sum];
    const double log_p = score_sum_tails(chances, scores, 100, sum - 250).log_right;
    EXPECT_GT(log_p, std::log(right) - 0.01) << sum;
    if (right > 1e-12) {
      EXPECT_LT(log_p, std::log(right) + 0.05) << sum;
    }
  }
}

// The exact chance of each p-value, over every way to fill the cells.
void enumerate_counts(std::vector<std::uint64_t>& counts, const std::vector<double>& chances,
                      std::uint64_t left, double log_chance, std::map<double, double>& right,
                      std::map<double, double>& low) {
  const bool last = counts.size() + 1 == chances.size();
  for (std::uint64_t count = last ? left : 0; count <= left; ++count) {
    const auto k = static_cast<double>(count);
    const double log_here = log_chance + k * std::log(chances[counts.size()]) - std::lgamma(k + 1);
    counts.push_back(count);
    if (last) {
      const Tails tails = fit_cells(counts, chances)->tails;
      right[tails.log_right] += std::exp(log_here);
      low[*tails.log_left] += std::exp(log_here);
    } else {
      enumerate_counts(counts, chances, left - count, log_here, right, low);
    }
    counts.pop_back();
  }
}

TEST(SlowCellFit, IsWithinAFactorOfTwoAtEveryLevelWithTheSparsestCells) {
  for (const auto& [draws, chances] :
       std::vector<std::pair<int, std::vector<double>>>{{20, {0.5, 0.5}},
                                                        {30, {1.0 / 3, 1.0 / 3, 1.0 / 3}},
                                                        {200, {0.05, 0.15, 0.8}},
                                                        {40, {0.25, 0.25, 0.25, 0.25}}}) {
    std::vector<std::uint64_t> counts;
    std::map<double, double> right, low;
    enumerate_counts(counts, chances, draws, std::lgamma(draws + 1), right, low);
    for (const auto& tail : {right, low}) {
      double chance = 0;
      for (const auto& [log_p, mass] : tail) {
        chance += mass;
        if (log_p < std::log(1e-13)) continue;
        ASSERT_LT(chance, 2 * std::exp(log_p)) << draws << " draws";
      }
    }
  }
}

TEST(CellFit, AllowsForTheVarianceOfManySparseCellsBesideAFullOne) {
  // 1,000 cells expect 10 and hold 6 or 14. Haldane's variance is then 2,099, not 2,000.
  std::vector<std::uint64_t> counts(1001, 1000000);
  std::vector<double> weights(1001, 1e6);
  for (int cell = 0; cell < 1000; ++cell) counts[cell] = cell % 2 == 0 ? 6 : 14, weights[cell] = 10;
  const double scaled = 1000 + 600 * std::sqrt(2000 / 2099.006);
  EXPECT_NEAR(fit_cells(counts, weights)->tails.log_right, chi_square_tails(1000, scaled).log_right,
              0.01);
}

TEST(CellFit, MergesSparseCellsAndSkipsTooFew) {
  const std::vector<std::uint64_t> counts = {22, 9, 5, 3, 1};
  EXPECT_EQ(fit_cells(counts, std::vector<double>{8, 4, 2, 1, 1})->observed,
            (std::vector<double>{22, 9, 9}));
  EXPECT_FALSE(fit_cells(std::vector<std::uint64_t>{5, 6, 7}));
}

TEST(Occupancy, MeanMatchesTheRecurrence) {
  for (const double cells : {16.0, 1e4, 1e7}) {
    long double taken = 0, collisions = 0;
    for (int ball = 0; ball < 1000; ++ball) {
      collisions += taken / cells;
      taken += 1 - taken / cells;
    }
    EXPECT_NEAR(expected_collisions(1000, cells) / static_cast<double>(collisions), 1, 1e-9);
  }
}

TEST(LongRuns, AHistogramCountsPast32Bits) {
  Histogram histogram(2);
  for (int round = 0; round < 1 << 19; ++round) histogram.open(1U << 31)[1] += 1U << 31;
  histogram.open(1)[1] += 1;
  EXPECT_EQ(histogram.counts()[1], kHuge + 1);
}

TEST(LongRuns, TailsKeepTheirAccuracyAt2To50) {
  constexpr double kSevenSigma = -27.3843074988;
  EXPECT_NEAR(binomial_tails(kHuge, 0.5, kHuge / 2 + (7 << 24)).log_right, kSevenSigma, 1e-4);
  EXPECT_NEAR(*poisson_tails(0x1p50, kHuge - (7 << 25)).log_left, kSevenSigma, 1e-4);
  const std::vector<double> halves = {0.5, 0.5}, signs = {-1, 1};
  EXPECT_NEAR(score_sum_tails(halves, signs, 0x1p50, 7 << 25).log_right, kSevenSigma, 1e-4);
  const std::vector<std::uint64_t> counts = {kHuge + (3 << 25), kHuge - (3 << 25), kHuge};
  EXPECT_NEAR(fit_cells(counts)->tails.log_right, -9, 1e-4);
  std::vector<std::uint64_t> windows(256, kHuge / 256);
  for (std::size_t cell = 0; cell < 256; ++cell)
    windows[cell] += cell % 2 == 0 ? 7 << 17 : -(7 << 17);
  EXPECT_EQ(WindowSpectrum(windows, 1).worst_parity().z, 7);
}

}  // namespace
}  // namespace rngaudit
