#include "battery/checks/nist/block_complexities.hpp"

#include <algorithm>
#include <bit>
#include <span>

namespace rngaudit::battery::nist {
namespace {

// Bit b of reversed[length - 1 - i] is bit i of block b.
void find_complexities(const std::vector<std::uint64_t>& reversed, std::span<int> complexities) {
  const int length = static_cast<int>(reversed.size());
  std::vector<std::uint64_t> connection(length + 2);
  // The polynomial that corrects a miss is multiplied by x at each step: its start moves down.
  std::vector<std::uint64_t> corrections(length + 2);
  connection[0] = corrections[length] = UINT64_MAX;
  int degree = 0;  // The greatest complexity so far.
  for (int step = 0; step < length; ++step) {
    const std::uint64_t* const past = &reversed[length - 1 - step];
    std::uint64_t missed = 0;
    for (int i = 0; i <= degree; ++i) missed ^= connection[i] & past[i];

    std::uint64_t grown = 0;
    for (std::uint64_t rest = missed; rest != 0; rest &= rest - 1) {
      const int block = std::countr_zero(rest);
      int& complexity = complexities[block];
      const int needed = step + 1 - complexity;
      grown |= std::uint64_t{needed > complexity} << block;
      complexity = std::max(complexity, needed);
      degree = std::max(degree, complexity);
    }

    std::uint64_t* const correction = &corrections[length - 1 - step];
    for (int i = 0; i <= degree; ++i) {
      // Where the complexity has grown, the correction becomes the old connection polynomial.
      connection[i] ^= correction[i] & missed;
      correction[i] ^= connection[i] & grown;
    }
  }
}

}  // namespace

std::vector<int> block_complexities(const BitString& bits, int length) {
  std::vector<int> complexities(bits.size() / length);
  std::vector<std::uint64_t> reversed(length);
  for (std::size_t first = 0; first < complexities.size(); first += 64) {
    const std::size_t blocks = std::min<std::size_t>(64, complexities.size() - first);
    std::ranges::fill(reversed, 0);
    for (std::size_t block = 0; block < blocks; ++block) {
      for (int done = 0; done < length; done += 64) {
        const int count = std::min(64, length - done);
        const std::uint64_t chunk = bits.field((first + block) * length + done, count);
        std::uint64_t* const column = &reversed[length - done - count];
        for (int i = 0; i < count; ++i) column[i] |= (chunk >> i & 1) << block;
      }
    }
    find_complexities(reversed, std::span(complexities).subspan(first, blocks));
  }
  return complexities;
}

}  // namespace rngaudit::battery::nist
