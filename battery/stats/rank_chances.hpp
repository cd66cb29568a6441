#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace rngaudit::battery {

// For each rank from 0, its chance in a matrix of fair bits over GF(2).
inline std::vector<double> rank_chances(int rows, int columns) {
  // Each further row raises the rank unless it lies in the span of those before it.
  std::vector<double> chances(std::min(rows, columns) + 1);
  chances[0] = 1;
  for (int row = 0; row < rows; ++row) {
    for (int rank = std::min(row, columns - 1); rank >= 0; --rank) {
      if (chances[rank] == 0) continue;
      const double stays = chances[rank] * std::ldexp(1, rank - columns);
      chances[rank + 1] += chances[rank] - stays;
      chances[rank] = stays;
    }
  }
  return chances;
}

}  // namespace rngaudit::battery
