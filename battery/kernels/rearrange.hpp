#pragma once

#include <cstdint>
#include <span>
#include <vector>

// Moving bits about, on the widest vector unit that the machine has.
namespace rngaudit::battery {

// The `width` bits from bit `offset` of each word, end to end, the first in the lowest bits.
// Bits that do not fill a last word are dropped. Requires width >= 1 and offset + width <= 64.
void pack_field(std::span<const std::uint64_t> words, int offset, int width,
                std::vector<std::uint64_t>& packed);

// One bit for each number, set when it is above 0. Requires a multiple of 64 numbers.
void pack_signs(std::span<const std::int32_t> numbers, std::vector<std::uint64_t>& packed);

// Each bit position of some words, as a row of its own. With c = columns(), bit k of row b's word j
// is bit b of word k * c + j. Words that follow each other thus stay side by side in a row, and
// the last words, fewer than 64, are dropped.
class BitPlanes {
 public:
  void assign(std::span<const std::uint64_t> words, int bits);

  std::size_t columns() const { return columns_; }
  // After its columns() words a row starts again from its first, for kWrap words.
  const std::uint64_t* row(int bit) const { return words_.data() + first_ + bit * pitch_; }

  static constexpr std::size_t kWrap = 8;

 private:
  std::vector<std::uint64_t> words_;
  std::size_t first_ = 0;
  std::size_t columns_ = 0;
  std::size_t pitch_ = 0;
};

// In place: entry m becomes the sum over i of (-1)^popcount(i & m) * entry i.
// The length must be a power of two.
void walsh_transform(std::span<std::int64_t> entries);

}  // namespace rngaudit::battery
