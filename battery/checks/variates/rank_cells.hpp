#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "engines/variates/variate.hpp"

// Cells of ranks that narrow towards both ends, as floating-point numbers do towards 0. They are
// numbered from the lowest rank; a cell's depth is its distance from the middle.
namespace rngaudit::battery::rank_cells {

inline constexpr int kShift = 47;
inline constexpr std::size_t kPerHalving = std::size_t{1} << (52 - kShift);
inline constexpr std::size_t kDepths = 48 * kPerHalving;
inline constexpr std::size_t kCells = 2 * kDepths;
inline constexpr auto kHalfBits = std::bit_cast<std::uint64_t>(0.5);

// The chance of all cells of one side from `depth` on. Requires depth < kDepths.
constexpr double tail_from(std::size_t depth) {
  return std::bit_cast<double>(kHalfBits - (std::uint64_t{depth} << kShift));
}

constexpr std::size_t cell_at(bool upper, std::size_t depth) {
  return upper ? kDepths + depth : kDepths - 1 - depth;
}

constexpr std::size_t cell_of(const engines::Split& rank) {
  const double tail = std::clamp(std::min(rank.below, rank.above), tail_from(kDepths - 1), 0.5);
  return cell_at(rank.above < rank.below,
                 (kHalfBits - std::bit_cast<std::uint64_t>(tail)) >> kShift);
}

constexpr engines::Split split_at(bool upper, double tail) {
  return upper ? engines::Split::upper(tail) : engines::Split::lower(tail);
}

}  // namespace rngaudit::battery::rank_cells
