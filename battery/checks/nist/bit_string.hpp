#pragma once

#include <cstdint>
#include <vector>

namespace rngaudit::battery::nist {

// Bits in order, the first in the highest place of the first word.
class BitString {
 public:
  std::size_t size() const { return size_; }

  // Appends the lowest `count` bits of `bits`, the highest first. Requires 1 <= count <= 64.
  void append(std::uint64_t bits, int count) {
    const std::uint64_t leading = bits << (64 - count);
    const std::size_t used = size_ % 64;
    const std::size_t last = size_ / 64;
    words_[last] |= leading >> used;
    size_ += count;
    if (size_ / 64 == last) return;
    words_[last + 1] = leading << 1 << (63 - used);
    words_.push_back(0);
  }

  // The 64 bits from `start`, the first in the highest place, with zeros past the end.
  // Requires start <= size().
  std::uint64_t window(std::size_t start) const {
    const std::size_t used = start % 64;
    return words_[start / 64] << used | words_[start / 64 + 1] >> 1 >> (63 - used);
  }

  // The `count` bits from `start`, as a number. Requires 1 <= count <= 64.
  std::uint64_t field(std::size_t start, std::size_t count) const {
    return window(start) >> (64 - count);
  }

  // These require start + count <= size().
  BitString slice(std::size_t start, std::size_t count) const;
  std::size_t ones(std::size_t start, std::size_t count) const;

 private:
  std::vector<std::uint64_t> words_{0, 0};  // One more than the word that is being filled.
  std::size_t size_ = 0;
};

// How often each pattern of `width` bits lies within the `count` bits from `start`.
// Requires 1 <= width <= 32 and width <= count.
std::vector<std::uint32_t> count_patterns(const BitString& bits, int width, std::size_t start,
                                          std::size_t count);

// The same for all the bits, with the first following the last.
std::vector<std::uint32_t> count_patterns_on_circle(const BitString& bits, int width);

}  // namespace rngaudit::battery::nist
