#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

// Scans that are cheap enough for every byte of a stream. Values take `width` bytes: 1, 2, 4 or 8.
namespace rngaudit::battery {

using Bytes = std::span<const std::byte>;

// These two skip what is plainly random. Each returns a multiple of 8, at or after `from`, which is
// one too, such that no word of 8 bytes between the two is as described. The caller looks from
// there.

// A word that equals the one `lag` bytes before it. Requires from >= lag.
std::size_t skip_to_repeat(Bytes bytes, std::size_t from, std::size_t lag);

// A word whose values each go on by the same step as the two before, in the bits of `mask`.
// Requires from >= 16.
std::size_t skip_to_even_steps(Bytes bytes, std::size_t from, std::size_t width,
                               std::uint64_t mask);

// The start of the first piece of `piece` bytes, at or after `from`, in which a bit of `mask` is
// the same in all values; bytes.size() if none is. `from` and `piece` are multiples of 128.
std::size_t find_stuck_piece(Bytes bytes, std::size_t from, std::size_t piece, std::size_t width,
                             std::uint64_t mask);

// Replaces `places` with the indices of the values that have no bit of `mask` set.
void find_clear_values(Bytes bytes, std::size_t width, std::uint64_t mask,
                       std::vector<std::uint32_t>& places);

inline void find_clear(std::span<const std::uint64_t> words, std::uint64_t mask,
                       std::vector<std::uint32_t>& places) {
  find_clear_values(std::as_bytes(words), 8, mask, places);
}

// True if some value is one of the four.
bool holds_any(Bytes bytes, std::size_t width, std::span<const std::uint64_t, 4> wanted);

std::uint64_t count_ones(Bytes bytes);

// Adds 1 to counts[b] for each byte b.
void count_bytes(Bytes bytes, std::uint32_t* counts);

// The sum over the cells of (after - before - count * chance)^2 / chance: `count` times Pearson's
// statistic. It is only for screening, but its order of additions is the same on every machine.
// Requires a multiple of 32 cells; `inverses` is 0 for a cell that has no chance.
float pearson_of_difference(const std::uint32_t* after, const std::uint32_t* before,
                            std::span<const float> chances, const float* inverses, float count);

inline std::uint64_t value_at(Bytes bytes, std::size_t width, std::size_t index) {
  const auto load = [at = &bytes[index * width]](auto value) {
    std::memcpy(&value, at, sizeof value);
    return std::uint64_t{value};
  };
  if (width == 8) return load(std::uint64_t{});
  if (width == 4) return load(std::uint32_t{});
  return width == 2 ? load(std::uint16_t{}) : load(std::uint8_t{});
}

}  // namespace rngaudit::battery
