#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "battery/stats/statistic.hpp"

namespace rngaudit::battery {

// Below this expected count a cell is merged with its neighbours.
inline constexpr double kLeastExpected = 10;

// How well counts fit their chances.
struct CellFit {
  double chi_square = 0;
  double degrees = 0;
  Tails tails;
  // The cells, after merging.
  std::vector<double> observed;
  std::vector<double> expected;
  std::vector<std::size_t> first_cell;  // Where each starts among the original cells.
  std::size_t worst = 0;                // The one that is furthest from its expected count.

  // `observed` and `expected`, for at most 256 cells around the worst.
  PlotData plot() const;
};

// Pearson's chi-square for independent draws, with tails that also hold far out. Below p = 0.01 the
// right tail is the larger of Pearson's and the likelihood ratio's, since the first is too small
// when a cell overflows and the second when one runs empty. The left tail allows for counts being
// whole numbers. Two cells get the exact binomial. `weights` are in proportion to the chances.
// Requires one for each count. Absent when the counts fill fewer than two cells.
std::optional<CellFit> fit_cells(std::span<const std::uint64_t> counts,
                                 std::span<const double> weights);

// The same, for cells that are equally likely.
std::optional<CellFit> fit_cells(std::span<const std::uint64_t> counts);

}  // namespace rngaudit::battery
