// The figures of "Far tails" in docs/statistics.md. Each line that is printed has, for each level,
// the true chance of a p-value that small, divided by the level.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "battery/stats/cell_fit.hpp"
#include "battery/stats/distributions.hpp"
#include "tests/tails/walks.hpp"

namespace rngaudit::tails {
namespace {

constexpr std::array kLevels = {1e-3, 1e-6, 1e-9, 1e-12};

// A few seconds' worth.
std::size_t samples_for(const Walk& walk) {
  return std::clamp<std::size_t>(150'000'000 / walk.moves_to_mix(), 60'000, 400'000);
}

// Fails if a p-value is shown to be more than `factor` times too small, and also if the sampler is
// too imprecise to show that.
void expect_within(double factor, const std::string& name, const Multicanonical& sampler) {
  for (const bool is_right : {true, false}) {
    const std::string tail = name + (is_right ? ", right" : ", left");
    std::string line = fmt::format("{:<46}", tail);
    for (const double level : kLevels) {
      const Estimate estimate = is_right ? sampler.right(level) : sampler.left(level);
      const double ratio = estimate.chance / level, error = estimate.error / level;
      line += fmt::format("  {:.0e}: {:5.2f} +- {:.2f}", level, ratio, error);
      EXPECT_LE(ratio - 3 * error, factor) << tail << " at " << level;
      EXPECT_LE(error, 0.1 * factor) << tail << " at " << level;
      // A left tail can end early, since counts are whole numbers.
      EXPECT_TRUE(ratio > 0 || !is_right) << tail << " never reached " << level;
    }
    fmt::print("{}\n", line);
  }
}

constexpr double kCellFactor = 1.5;

void expect_cells_hold(const std::string& name, const std::vector<double>& expected) {
  CellWalk walk(expected);
  const auto reported = [&] { return battery::fit_cells(walk.counts(), expected)->tails; };
  expect_within(kCellFactor, name,
                Multicanonical(walk, reported, samples_for(walk), expected.size()));
}

TEST(GuardedChiSquare, HoldsWithTheSparsestCells) {
  for (const std::size_t cells : {8, 32, 128, 512, 2048}) {
    expect_cells_hold(fmt::format("{} cells of 10", cells),
                      std::vector(cells, battery::kLeastExpected));
  }
}

TEST(GuardedChiSquare, HoldsWithFullerCells) {
  for (const std::size_t cells : {8, 128})
    expect_cells_hold(fmt::format("{} cells of 100", cells), std::vector(cells, 100.0));
}

TEST(GuardedChiSquare, HoldsWithSparseCellsBesideAFullOne) {
  for (const std::size_t cells : {8, 128, 2048}) {
    std::vector expected(cells, battery::kLeastExpected);
    expected.back() = 1e6;
    expect_cells_hold(fmt::format("{} cells of 10, and one of 10^6", cells - 1), expected);
  }
}

constexpr std::size_t kTuplesPerCell = 64;

TupleWalk tuples_of(std::size_t symbols, std::size_t length) {
  return {symbols, length, kTuplesPerCell * std::llround(std::pow(symbols, length))};
}

TEST(Overlap, Holds) {
  for (const auto& [symbols, length] :
       {std::pair(2, 6), std::pair(2, 7), std::pair(2, 9), std::pair(3, 4), std::pair(16, 2)}) {
    TupleWalk walk = tuples_of(symbols, length);
    const auto reported = [&] {
      return battery::overlap_tails(walk.degrees(), walk.statistic(), walk.expected());
    };
    expect_within(1, fmt::format("{} of {} symbols, {} degrees", length, symbols, walk.degrees()),
                  Multicanonical(walk, reported, samples_for(walk), length));
  }
}

// This also shows that the sampler sees a tail that is too small.
TEST(Overlap, WouldNotHoldWithoutItsMargin) {
  TupleWalk walk = tuples_of(2, 6);
  const auto reported = [&] { return battery::chi_square_tails(walk.degrees(), walk.statistic()); };
  const Estimate estimate = Multicanonical(walk, reported, samples_for(walk), 1).right(1e-12);
  fmt::print("without the margin, at 1e-12: {:.1f} +- {:.1f}\n", estimate.chance / 1e-12,
             estimate.error / 1e-12);
  EXPECT_NEAR(estimate.chance, 17e-12, 3 * estimate.error + 0.5e-12);
}

}  // namespace
}  // namespace rngaudit::tails
