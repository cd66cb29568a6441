#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "engines/support/int128.hpp"

namespace rngaudit {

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

// The nearest double. Infinite if it is too large; binary inputs can also hold NaN.
double to_double(const Number& number);

// Absent unless it is whole and its magnitude fits in 64 bits. 12.0 and 1.2e1 are whole.
std::optional<Int128> to_integer(const Number& number);

// The unit of its last printed digit, or of its last stored bit: 0.001 for 2.500.
double resolution_of(const Number& number);

// For messages.
std::string to_text(const Number& number);

}  // namespace rngaudit
