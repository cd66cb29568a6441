#pragma once

#include <array>
#include <bit>
#include <cstring>

#include "engines/numbers/number.hpp"

namespace rngaudit {

struct NumberStyle {
  char point = '.';
  bool hex = false;  // Numbers are hexadecimal even without 0x.
};

// As parse_number, for every form but at a fraction of the speed.
const char* parse_any_number(const char* text, NumberStyle style, Number& number);

// Appends the run of digits at `text` to `value`, modulo 2^64, and returns its length. It works on
// eight digits at a time: pairs, then fours, then all eight are joined by one multiplication each.
inline std::size_t append_digits(const char* text, std::uint64_t& value) {
  static constexpr std::array<std::uint64_t, 8> kPowers = {1,     10,     100,     1000,
                                                           10000, 100000, 1000000, 10000000};
  const auto join = [](std::uint64_t word) {
    word = (word * (10 << 8 | 1) >> 8) & 0x00ff00ff00ff00ff;
    word = (word * (100 << 16 | 1) >> 16) & 0x0000ffff0000ffff;
    return word * (std::uint64_t{10000} << 32 | 1) >> 32;
  };
  for (std::size_t length = 0;; length += 8) {
    std::uint64_t word = 0;
    std::memcpy(&word, text + length, sizeof word);
    word ^= 0x3030303030303030;
    const std::uint64_t others = ((word + 0x7676767676767676) | word) & 0x8080808080808080;
    if (others != 0) {
      const std::size_t count = std::countr_zero(others) / 8;
      value = value * kPowers[count] + join(word << (63 - 8 * count) << 1);
      return length + count;
    }
    value = value * 100000000 + join(word);
  }
}

// Reads 12, -0.5, 1.5e-3 or 0x1f into all of `number` but its place, and returns where it ends, or
// null if there is none. Eight readable bytes must follow the first that is not part of it.
inline const char* parse_number(const char* text, NumberStyle style, Number& number) {
  constexpr std::size_t kSafeDigits = 19;
  const bool negative = *text == '-';
  const char* const start = text + (negative ? 1 : 0);
  std::uint64_t digits = 0;
  std::size_t whole = 1;
  // Dice, bits and the 0 before a point are common enough to deserve a short cut.
  if (static_cast<unsigned char>(start[0] - '0') <= 9 && start[1] < '0') {
    digits = start[0] - '0';
  } else {
    whole = append_digits(start, digits);
  }
  const char* end = start + whole;
  // Twenty digits that overflow wrap to less than 10^19.
  bool exact =
      whole <= kSafeDigits || (whole == 20 && *start == '1' && digits >= 10000000000000000000U);
  std::size_t decimals = 0;
  if (*end == style.point) {
    const std::size_t significant = digits == 0 && exact ? 0 : whole;
    decimals = append_digits(end + 1, digits);
    end += decimals + 1;
    exact = significant + decimals <= kSafeDigits;
  }
  if (!exact || whole == 0 || *end > '@' || style.hex) {
    return parse_any_number(text, style, number);
  }
  number.digits = digits;
  number.exponent = -static_cast<std::int32_t>(decimals);
  number.negative = negative;
  number.form = Number::Form::kDecimal;
  return end;
}

}  // namespace rngaudit
