#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <utility>

#include "battery/checks/testu01/kernels/nearest_pairs.hpp"
#include "battery/checks/testu01/kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "battery/checks/testu01/kernels/nearest_pairs_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngaudit::battery::testu01::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Grid = NearestPairs::Grid;

HWY_INLINE std::uint32_t torus_distance(const std::uint32_t* a, const std::uint32_t* b,
                                        std::size_t dimensions) {
  std::uint32_t most = 0;
  for (std::size_t i = 0; i < dimensions; ++i) {
    most = std::max(most, std::min(a[i] - b[i], b[i] - a[i]));
  }
  return most;
}

// The cells along one axis that come within `radius` of a coordinate: `count` of them from `first`,
// round the torus.
struct Reach {
  std::uint32_t first;
  std::uint32_t count;
};

HWY_INLINE Reach reach_of(std::uint32_t coordinate, std::uint32_t radius, std::uint64_t side) {
  const std::uint64_t low = coordinate - radius;
  const std::uint64_t first = low * side >> 32;
  const std::uint64_t last = (low + 2 * std::uint64_t{radius}) * side >> 32;
  return {static_cast<std::uint32_t>(first),
          static_cast<std::uint32_t>(std::min(last - first + 1, side))};
}

// Compares each of the points first..end - 1 with the later ones in the cells that it can reach.
// Cells that differ only along the last axis lie side by side, and make one row.
template <std::size_t kSieveRows>
HWY_INLINE void search_points(const Grid& grid, std::size_t first, std::size_t end,
                              std::uint32_t radius, std::vector<std::uint32_t>& found) {
  const hn::CappedTag<std::uint8_t, 32> tag;
  const auto side = static_cast<std::uint32_t>(grid.side);
  const std::uint32_t* const starts = grid.starts.data();
  const std::uint32_t slack = (radius >> grid.sieve_shift) + 1;
  const auto width = hn::Set(tag, static_cast<std::uint8_t>(std::min(2 * slack, 255U)));
  const std::uint8_t* sieves[kSieveRows];
  for (std::size_t i = 0; i < kSieveRows; ++i) {
    sieves[i] = &grid.sieve[i % grid.sieve_rows * grid.sieve_pitch];
  }
  std::vector<std::uint32_t> rows(grid.starts.size() / side + 1);
  for (std::size_t at = first; at < end; ++at) {
    const std::uint32_t* const point = &grid.points[at * grid.dimensions];
    // The point's own row comes first. Rows before it hold no later point, and are left out.
    std::size_t row_count = 1;
    rows[0] = 0;
    for (std::size_t axis = 0; axis + 1 < grid.axes; ++axis) {
      const Reach reach = reach_of(point[axis], radius, side);
      const auto own = static_cast<std::uint32_t>(point[axis] * grid.side >> 32);
      const std::size_t before = row_count;
      for (std::uint32_t step = 0; step < reach.count; ++step) {
        const std::uint32_t cell = reach.first + step - (reach.first + step >= side ? side : 0);
        if (cell == own) continue;
        for (std::size_t i = cell < own ? 1 : 0; i < before; ++i) {
          rows[row_count++] = (rows[i] + cell) * side;
        }
      }
      for (std::size_t i = 0; i < before; ++i) rows[i] = (rows[i] + own) * side;
    }
    hn::Vec<decltype(tag)> lows[kSieveRows];
    for (std::size_t i = 0; i < kSieveRows; ++i) {
      lows[i] = hn::Set(tag, static_cast<std::uint8_t>(sieves[i][at] - slack));
    }
    const auto compare = [&](std::size_t from, std::size_t to) HWY_ATTR {
      for (from = std::max(from, at + 1); from < to; from += hn::Lanes(tag)) {
        auto most = width;
        for (std::size_t i = 0; i < kSieveRows; ++i) {
          most = hn::Max(most, hn::Sub(hn::LoadU(tag, sieves[i] + from), lows[i]));
        }
        std::array<std::uint8_t, 8> bytes{};
        hn::StoreMaskBits(tag, hn::Eq(most, width), bytes.data());
        std::uint32_t near = 0;
        std::memcpy(&near, bytes.data(), sizeof near);
        for (; near != 0; near &= near - 1) {
          const std::size_t other = from + std::countr_zero(near);
          if (other >= to) break;
          const std::uint32_t distance =
              torus_distance(point, &grid.points[other * grid.dimensions], grid.dimensions);
          if (distance <= radius) found.push_back(distance);
        }
      }
    };
    const Reach reach = reach_of(point[grid.axes - 1], radius, side);
    const std::uint32_t last = reach.first + reach.count;
    for (std::size_t i = 0; i < row_count; ++i) {
      compare(starts[rows[i] + reach.first], starts[rows[i] + std::min(last, side)]);
    }
    for (std::size_t i = 0; last > side && i < row_count; ++i) {
      compare(starts[rows[i]], starts[rows[i] + last - side]);
    }
    if (found.size() > 2 * NearestPairs::kMostPairs) {
      std::sort(found.begin(), found.end());
      found.resize(NearestPairs::kMostPairs);
      if (found.back() == 0) return;
      radius = found.back() - 1;
    }
  }
}

void SearchPoints(const Grid& grid, std::size_t first, std::size_t end, std::uint32_t radius,
                  std::vector<std::uint32_t>& found) {
  if (grid.sieve_rows <= 3) return search_points<3>(grid, first, end, radius, found);
  search_points<8>(grid, first, end, radius, found);
}

}  // namespace
}  // namespace rngaudit::battery::testu01::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngaudit::battery::testu01 {

HWY_EXPORT(SearchPoints);

namespace {

// Chooses the grid with the fewest vectors to compare for each point, and returns its cell count.
std::size_t choose_grid(NearestPairs::Grid& grid, double points, double radius) {
  double least = HUGE_VAL;
  for (std::size_t axes = 1; axes <= std::min(grid.dimensions, grid.kMostAxes); ++axes) {
    const auto power = static_cast<double>(axes);
    for (const double in_cell : {6, 12, 24}) {
      const double side = std::max(1.0, std::floor(std::pow(points / in_cell, 1 / power)));
      const double reach = std::min(side, 1 + 2 * radius * side);
      const double in_row = points / std::pow(side, power) * reach;
      const double cost = std::pow(reach, power - 1) * (1 + in_row / 32) + 8 / in_cell;
      if (cost >= least) continue;
      least = cost;
      grid.axes = axes;
      grid.side = static_cast<std::uint64_t>(side);
    }
  }
  std::size_t cells = 1;
  for (std::size_t axis = 0; axis < grid.axes; ++axis) cells *= grid.side;
  return cells;
}

}  // namespace

std::optional<std::vector<std::uint32_t>> NearestPairs::find(
    std::span<const std::uint32_t> coordinates, std::size_t dimensions, std::uint32_t radius,
    const Workers& workers) {
  const std::size_t count = coordinates.size() / dimensions;
  Grid& grid = grid_;
  grid.dimensions = dimensions;
  const std::size_t cells = choose_grid(grid, static_cast<double>(count), radius * 0x1p-32);
  grid.starts.assign(cells + 1, 0);
  cells_.resize(count);
  for (std::size_t at = 0; at < count; ++at) {
    std::uint64_t cell = 0;
    for (std::size_t axis = 0; axis < grid.axes; ++axis) {
      cell = cell * grid.side + (coordinates[at * dimensions + axis] * grid.side >> 32);
    }
    cells_[at] = static_cast<std::uint32_t>(cell);
  }
  for (const std::uint32_t cell : cells_) ++grid.starts[cell];
  std::uint64_t crowding = 0;
  std::uint32_t total = 0;
  for (std::uint32_t& start : grid.starts) {
    crowding += std::uint64_t{start} * start;
    start = total += start;
  }
  if (crowding / count > 100 * (count / cells + 32)) return {};
  for (std::uint32_t& cell : cells_) cell = --grid.starts[cell];

  grid.points.resize(coordinates.size());
  grid.sieve_shift = std::min(24, static_cast<int>(std::bit_width(radius)));
  grid.sieve_rows = std::min<std::size_t>(dimensions, grid.sieve_shift < 22 ? 3 : 8);
  grid.sieve_pitch = count + 64;
  grid.sieve.assign(grid.sieve_rows * grid.sieve_pitch, 0);
  constexpr std::size_t kTask = 1 << 16;
  const std::size_t tasks = (count + kTask - 1) / kTask;
  const auto in_tasks = [&](const auto& work) {
    workers.for_each_index(tasks, [&](std::size_t task) {
      workers.abandon_if_overdue();
      work(task * kTask, std::min(count, (task + 1) * kTask));
    });
  };
  in_tasks([&](std::size_t first, std::size_t end) {
    for (std::size_t at = first; at < end; ++at) {
      __builtin_prefetch(&grid.points[cells_[std::min(at + 32, end - 1)] * dimensions], 1);
      std::copy_n(&coordinates[at * dimensions], dimensions, &grid.points[cells_[at] * dimensions]);
    }
  });
  in_tasks([&](std::size_t first, std::size_t end) {
    const int shift = grid.sieve_shift;
    for (std::size_t row = 0; row < grid.sieve_rows; ++row) {
      const std::uint32_t* const from = &grid.points[dimensions - 1 - row];
      std::uint8_t* const to = &grid.sieve[row * grid.sieve_pitch];
      for (std::size_t at = first, step = dimensions; at < end; ++at) {
        to[at] = static_cast<std::uint8_t>(from[at * step] >> shift);
      }
    }
  });
  std::vector<std::vector<std::uint32_t>> found(tasks);
  in_tasks([&](std::size_t first, std::size_t end) {
    HWY_DYNAMIC_DISPATCH(SearchPoints)(grid, first, end, radius, found[first / kTask]);
  });
  std::vector<std::uint32_t> distances;
  for (const auto& some : found) distances.insert(distances.end(), some.begin(), some.end());
  std::sort(distances.begin(), distances.end());
  distances.resize(std::min(distances.size(), kMostPairs));
  return distances;
}

}  // namespace rngaudit::battery::testu01
#endif
