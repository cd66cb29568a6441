#include <algorithm>

#include "battery/kernels/scores.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "battery/kernels/scores_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

// Plain loops, which the compiler vectorises for each instruction set.
HWY_BEFORE_NAMESPACE();
namespace rngaudit::battery::HWY_NAMESPACE {
namespace {

void score(const std::uint64_t* HWY_RESTRICT values, std::size_t count, std::uint64_t max,
           int shift, std::uint32_t scale, std::int16_t* HWY_RESTRICT scores,
           std::int16_t* HWY_RESTRICT squares) {
  for (std::size_t at = 0; at < count; ++at) {
    const std::uint32_t level = static_cast<std::uint32_t>(values[at] >> shift) * scale >> 24;
    const std::uint32_t mirrored =
        static_cast<std::uint32_t>((max - values[at]) >> shift) * scale >> 24;
    scores[at] = static_cast<std::int16_t>(level - mirrored);
    squares[at] = static_cast<std::int16_t>(scores[at] * scores[at]);
  }
}

// 2,048 products fit in 32 bits.
std::int64_t product(const std::int16_t* series, std::size_t count, std::size_t lag) {
  std::int64_t total = 0;
  for (std::size_t start = lag; start < count; start += 2048) {
    const std::size_t end = std::min(count, start + 2048);
    std::int32_t sum = 0;
    for (std::size_t at = start; at < end; ++at) sum += series[at] * series[at - lag];
    total += sum;
  }
  return total;
}

template <int kLength>
HWY_INLINE void join_tops(const std::uint32_t* HWY_RESTRICT fractions, std::size_t count, int bits,
                          std::uint32_t* HWY_RESTRICT cells) {
  for (std::size_t at = 0; at < count; ++at) {
    std::uint32_t cell = 0;
    for (int axis = 0; axis < kLength; ++axis)
      cell = cell << bits | fractions[kLength * at + axis] >> (32 - bits);
    cells[at] = cell;
  }
}

void grid(const std::uint32_t* fractions, std::size_t count, int length, int bits,
          std::uint32_t* cells) {
  if (length == 2) return join_tops<2>(fractions, count / 2, bits, cells);
  join_tops<3>(fractions, count / 3, bits, cells);
}

std::uint64_t crossings(const std::uint64_t* values, std::size_t count, std::uint64_t middle) {
  std::uint64_t sum = 0;
  // The middle is under 2^63, so a difference has its top bit set just when the value is above.
  for (std::size_t at = 1; at < count; ++at)
    sum += ((middle - values[at]) ^ (middle - values[at - 1])) >> 63;
  return sum;
}

}  // namespace
}  // namespace rngaudit::battery::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngaudit::battery {

HWY_EXPORT(score);
HWY_EXPORT(product);
HWY_EXPORT(grid);
HWY_EXPORT(crossings);

void score_values(std::span<const std::uint64_t> values, std::uint64_t max, int shift,
                  std::uint32_t scale, std::int16_t* scores, std::int16_t* squares) {
  HWY_DYNAMIC_DISPATCH(score)(values.data(), values.size(), max, shift, scale, scores, squares);
}

std::int64_t lagged_product(std::span<const std::int16_t> series, std::size_t lag) {
  return HWY_DYNAMIC_DISPATCH(product)(series.data(), series.size(), lag);
}

void grid_cells(std::span<const std::uint32_t> fractions, int length, int bits,
                std::uint32_t* cells) {
  HWY_DYNAMIC_DISPATCH(grid)(fractions.data(), fractions.size(), length, bits, cells);
}

std::uint64_t count_crossings_of(std::span<const std::uint64_t> values, std::uint64_t middle) {
  return HWY_DYNAMIC_DISPATCH(crossings)(values.data(), values.size(), middle);
}

}  // namespace rngaudit::battery
#endif
