#pragma once

#include <array>
#include <bit>
#include <cstring>

#include "engines/numbers/number.hpp"

namespace rngaudit::input {

struct NumberStyle {
  char point = '.';
  int radix = 10;  // Of numbers without a prefix such as 0x: 2, 8, 10 or 16.
};

inline constexpr auto kPowersOfTen = [] {
  std::array<std::uint64_t, 20> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = powers[i - 1] * 10;
  return powers;
}();

// Eight characters, each digit as its value, the first in the lowest byte.
inline std::uint64_t load_digits(const char* text) {
  std::uint64_t word = 0;
  std::memcpy(&word, text, sizeof word);
  return word ^ 0x3030303030303030;
}

// The number that they spell. Pairs, then fours, then all eight are joined by one multiplication.
inline std::uint64_t join_digits(std::uint64_t word) {
  word = (word * (10 << 8 | 1) >> 8) & 0x00ff00ff00ff00ff;
  word = (word * (100 << 16 | 1) >> 16) & 0x0000ffff0000ffff;
  return word * (std::uint64_t{10000} << 32 | 1) >> 32;
}

// Twenty digits that start with 1 and overflow wrap to less than 10^19.
inline bool fits_in_twenty_digits(const char* text, std::uint64_t wrapped) {
  return *text == '1' && wrapped >= kPowersOfTen[19];
}

// Appends the run of digits at `text` to `value`, modulo 2^64, and returns its length.
inline std::size_t append_digits(const char* text, std::uint64_t& value) {
  for (std::size_t length = 0;; length += 8) {
    const std::uint64_t word = load_digits(text + length);
    const std::uint64_t others = ((word + 0x7676767676767676) | word) & 0x8080808080808080;
    if (others != 0) {
      const std::size_t count = std::countr_zero(others) / 8;
      value = value * kPowersOfTen[count] + join_digits(word << (63 - 8 * count) << 1);
      return length + count;
    }
    value = value * kPowersOfTen[8] + join_digits(word);
  }
}

// Reads 12, -0.5, 1.5e-3, 0x1f, 0o17 or 0b101 into all of `number` but its place, and returns where
// it ends, or null if there is none. Eight readable bytes must follow the first that is not part of
// it.
const char* parse_number(const char* text, NumberStyle style, engines::Number& number);

}  // namespace rngaudit::input
