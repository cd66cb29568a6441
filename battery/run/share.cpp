#include "battery/run/share.hpp"

#include <xxhash.h>

#include <algorithm>
#include <bit>

#include "support/int128.hpp"

namespace rngaudit::battery {
namespace {

// Runs are as long as they can be while a doubling has this many, up to a long stretch.
constexpr std::uint64_t kLeastRuns = 16;
constexpr std::uint64_t kLongestRun = 64;
constexpr std::uint64_t kGoldenFraction = 0x9e3779b97f4a7c15;  // Of 2^64.

}  // namespace

SharedBlocks::SharedBlocks(const Share& share, const engines::Domain& domain, std::string_view id)
    : whole_values_(share.whole_bytes / domain.bytes_per_value()),
      one_in_(share.one_in),
      is_spread_(share.spread),
      stagger_(XXH3_64bits(id.data(), id.size())) {}

std::uint64_t SharedBlocks::next_from(std::uint64_t start) const {
  if (start == 0 || start < whole_values_ || one_in_ == 1) return start;
  if (is_spread_) return next_spread_block(start / kBlockValues) * kBlockValues;
  const std::uint64_t checkpoint = std::bit_floor(start);
  return start == checkpoint || start - checkpoint < checkpoint / one_in_ ? start : 2 * checkpoint;
}

// A doubling is cut into slots of one run's length, and those into equal cells, each of which has
// one run. Its place in the cell turns by the golden ratio from each cell to the next, so the runs
// meet every phase of a period in the stream equally often.
std::uint64_t SharedBlocks::next_spread_block(std::uint64_t block) const {
  const std::uint64_t doubling = std::bit_floor(block);  // Its first block, and its length.
  const std::uint64_t quota = (doubling + one_in_ - 1) / one_in_;
  const std::uint64_t run =
      std::clamp<std::uint64_t>(std::bit_floor(quota / kLeastRuns), 1, kLongestRun);
  const std::uint64_t slots = doubling / run;
  const std::uint64_t cells = (quota + run / 2) / run;
  const auto first_slot = [&](std::uint64_t cell) {
    return static_cast<std::uint64_t>(Uint128{cell} * slots / cells);
  };
  const std::uint64_t slot = (block - doubling) / run;
  for (auto cell = static_cast<std::uint64_t>(Uint128{slot} * cells / slots); cell < cells;
       ++cell) {
    const std::uint64_t turn = stagger_ * std::bit_width(doubling) + cell * kGoldenFraction;
    const std::uint64_t first = first_slot(cell);
    const std::uint64_t chosen =
        first + static_cast<std::uint64_t>(Uint128{turn} * (first_slot(cell + 1) - first) >> 64);
    if (chosen >= slot) return std::max(block, doubling + chosen * run);
  }
  return next_spread_block(2 * doubling);
}

}  // namespace rngaudit::battery
