#pragma once

#include <cstdint>

namespace rngaudit::battery {

// std::popcount, for hot loops outside the kernels: there the instruction cannot be assumed, and
// the library's function is a call.
inline int ones_in_word(std::uint64_t word) {
  word -= word >> 1 & 0x5555555555555555;
  word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
  return static_cast<int>(((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
}

}  // namespace rngaudit::battery
