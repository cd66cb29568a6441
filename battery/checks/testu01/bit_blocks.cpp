#include "battery/checks/testu01/bit_blocks.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/error.hpp"

namespace rngaudit::battery::testu01 {
namespace {

const Parameters& for_bit_blocks(const engines::Domain& domain, const Parameters& parameters,
                                 int width) {
  if (!parameters.values.contains("part") || !parameters.values.contains("dropped_bits")) {
    throw Error("block_bits is only for the tests of TestU01. Leave it out.");
  }
  if (width < 1 || 32 % width != 0)
    throw Error("block_bits must be 1, 2, 4, 8, 16 or 32. Correct it.");
  if (!domain.is_power_of_two() || domain.bits() < 32) {
    throw Error(
        fmt::format("blocks of bits need words of at least 32 bits, and the source gives {}. "
                    "Choose another battery.",
                    engines::describe(domain)));
  }
  return parameters;
}

}  // namespace

BitBlocks::BitBlocks(const engines::Domain& domain, const Parameters& parameters, int width)
    : view_(domain, for_bit_blocks(domain, parameters, width)), width_(width) {}

// A group is a square of blocks. It is transposed by swapping ever smaller corners.
const Block& BitBlocks::regroup(const Block& block) {
  const auto from = view_.words(block);
  const std::size_t count = from.size() - from.size() % (32 / width_);
  auto* const words = reinterpret_cast<std::uint32_t*>(regrouped_.narrow_buffer().data());
  std::copy_n(from.begin(), count, words);
  for (int size = 16; size >= width_; size /= 2) {
    const std::size_t apart = size / width_;
    const std::uint32_t mask = UINT32_MAX / ((1U << size) + 1);
    for (std::size_t first = 0; first < count; first += 2 * apart) {
      for (std::size_t at = first; at < first + apart; ++at) {
        const std::uint32_t change = (words[at] ^ words[at + apart] >> size) & mask;
        words[at] ^= change;
        words[at + apart] ^= change << size;
      }
    }
  }
  regrouped_.assign_narrow(block.start(), count);
  return regrouped_;
}

}  // namespace rngaudit::battery::testu01
