#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <optional>
#include <string>

#include "support/int128.hpp"

namespace rngaudit::engines {

// A number as an input gave it, before anything is known of its range.
struct Number {
  enum class Form : std::uint8_t {
    kDecimal,  // digits * 10^exponent; digits beyond 64 bits are dropped.
    kDouble,   // `digits` holds the bits of a double.
    kFloat,    // Likewise, but it was stored as a float.
  };

  std::uint64_t digits = 0;
  std::uint64_t place = 0;  // Its line in a text, or its position in a binary input; from 1.
  std::int32_t exponent = 0;
  bool negative = false;
  Form form = Form::kDecimal;
};

// As to_double, for the numbers that its short cut leaves.
double to_double_slowly(const Number& number);

// The nearest double. Infinite if it is too large; binary inputs can also hold NaN.
inline double to_double(const Number& number) {
  // 10^-i is a little above digits * 2^exponent.
  struct Reciprocal {
    std::uint64_t digits;
    int exponent;
  };
  static constexpr auto kReciprocals = [] {
    std::array<Reciprocal, 28> reciprocals{};
    std::uint64_t five_power = 1;
    for (int i = 1; i < std::ssize(reciprocals); ++i) {
      five_power *= 5;
      const int shift = 127 - std::countl_zero(five_power);
      reciprocals[i] = {static_cast<std::uint64_t>((Uint128{1} << shift) / five_power), -shift - i};
    }
    return reciprocals;
  }();
  if (number.exponent < 0 && -number.exponent < std::ssize(kReciprocals) && number.digits != 0) {
    const Reciprocal& reciprocal = kReciprocals[-number.exponent];
    const int zeros = std::countl_zero(number.digits);
    const auto product =
        static_cast<std::int64_t>(Uint128{number.digits << zeros} * reciprocal.digits >> 65);
    // The exact product is less than 2 above this one, so if both round alike, it does too.
    if (const auto rounded = static_cast<double>(product);
        rounded == static_cast<double>(product + 2)) {
      const std::uint64_t biased_exponent = 1023 + 65 + reciprocal.exponent - zeros;
      return rounded *
             std::bit_cast<double>(std::uint64_t{number.negative} << 63 | biased_exponent << 52);
    }
  }
  return to_double_slowly(number);
}

// Absent unless it is whole and its magnitude fits in 64 bits. 12.0 and 1.2e1 are whole.
std::optional<Int128> to_integer(const Number& number);

// For messages.
std::string to_text(const Number& number);

}  // namespace rngaudit::engines
