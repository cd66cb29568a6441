#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "battery/checks/testu01/kernels/large_array.hpp"
#include "battery/threads/workers.hpp"

namespace rngaudit::battery::testu01 {

// Finds the close pairs among points on a torus whose side is 2^32. The distance of two points is
// the largest difference of their coordinates.
class NearestPairs {
 public:
  static constexpr std::size_t kMostPairs = 50'000;

  // The distances up to `radius` < 2^31, in ascending order; the first kMostPairs if there are
  // more. Absent if the points are so crowded that the search would take a hundred times too long.
  std::optional<std::vector<std::uint32_t>> find(std::span<const std::uint32_t> coordinates,
                                                 std::size_t dimensions, std::uint32_t radius,
                                                 const Workers& workers);

  // The points, in the order of the cells of a grid on their first few coordinates.
  struct Grid {
    static constexpr std::size_t kMostAxes = 8;

    std::size_t dimensions = 0;
    std::size_t axes = 0;
    std::uint64_t side = 1;            // The cells along each axis.
    LargeArray<std::uint32_t> starts;  // Of each cell, and the end of the last.
    LargeArray<std::uint32_t> points;  // Coordinate after coordinate.
    // A byte of each of the last few coordinates, one row for each, to rule out 32 pairs at once.
    LargeArray<std::uint8_t> sieve;
    std::size_t sieve_rows = 0;
    std::size_t sieve_pitch = 0;
    int sieve_shift = 0;
  };

 private:
  Grid grid_;
  LargeArray<std::uint32_t> cells_;
};

}  // namespace rngaudit::battery::testu01
