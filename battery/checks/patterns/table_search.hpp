#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "battery/stats/statistic.hpp"

namespace rngaudit::battery {

// Searches tables of equally likely cells in three ways, since a flaw that sits in one cell or one
// parity drowns in a chi-square. Each statistic has a union bound over all that it searched.
struct TableSearch {
  std::size_t cells = 256;  // In each table: a power of two.
  // How much the draws may depend on each other: each log p-value is divided by 1 plus this.
  double margin = 0;
  // What a table counts, as a singular noun phrase with its condition.
  std::function<Text(std::size_t table)> subject;

  // `cell`, `parity` and `spread`. The tables lie end to end, and one with under 10 draws to a cell
  // is left out of `spread`; with under `least_draws`, out of all three.
  std::vector<Statistic> statistics(std::span<const std::uint64_t> counts,
                                    std::uint64_t least_draws) const;
  static std::vector<Statistic> skipped(const Text& reason);
};

}  // namespace rngaudit::battery
