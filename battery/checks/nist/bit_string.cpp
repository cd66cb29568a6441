#include "battery/checks/nist/bit_string.hpp"

#include <algorithm>
#include <bit>

namespace rngaudit::battery::nist {

BitString BitString::slice(std::size_t start, std::size_t count) const {
  BitString part;
  part.size_ = count;
  part.words_.resize(count / 64 + 2);
  for (std::size_t i = 0; i <= count / 64; ++i) part.words_[i] = window(start + 64 * i);
  part.words_[count / 64] &= ~(UINT64_MAX >> count % 64);
  return part;
}

std::size_t BitString::ones(std::size_t start, std::size_t count) const {
  std::size_t total = 0;
  for (std::size_t done = 0; done < count; done += 64) {
    total += std::popcount(field(start + done, std::min<std::size_t>(64, count - done)));
  }
  return total;
}

std::vector<std::uint32_t> count_patterns(const BitString& bits, int width, std::size_t start,
                                          std::size_t count) {
  std::vector<std::uint32_t> counts(std::size_t{1} << width);
  const std::uint64_t mask = counts.size() - 1;
  const std::size_t end = start + count - width + 1;
  for (; start + 32 <= end; start += 32) {
    const std::uint64_t patterns = bits.field(start, 31 + width);
#pragma GCC unroll 32
    for (int shift = 0; shift < 32; ++shift) ++counts[patterns >> shift & mask];
  }
  for (; start < end; ++start) ++counts[bits.field(start, width)];
  return counts;
}

std::vector<std::uint32_t> count_patterns_on_circle(const BitString& bits, int width) {
  auto counts = count_patterns(bits, width, 0, bits.size());
  for (int wrapped = 1; wrapped < width; ++wrapped) {
    ++counts[bits.field(bits.size() - width + wrapped, width) | bits.field(0, wrapped)];
  }
  return counts;
}

}  // namespace rngaudit::battery::nist
