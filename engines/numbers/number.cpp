#include "engines/numbers/number.hpp"

#include <fmt/format.h>

#include <bit>
#include <charconv>
#include <cmath>
#include <limits>

namespace rngaudit::engines {
double to_double_slowly(const Number& number) {
  if (number.form != Number::Form::kDecimal) return std::bit_cast<double>(number.digits);
  auto value = static_cast<double>(number.digits);
  if (number.exponent != 0) {
    const std::string text = fmt::format("{}e{}", number.digits, number.exponent);
    // It is left as it is when the text is out of range.
    value = number.exponent > 0 ? std::numeric_limits<double>::infinity() : 0;
    std::from_chars(text.data(), text.data() + text.size(), value);
  }
  return number.negative ? -value : value;
}

std::optional<Int128> to_integer(const Number& number) {
  if (number.form != Number::Form::kDecimal) {
    const double value = to_double(number);
    if (!(std::abs(value) < 0x1p64) || value != std::trunc(value)) return {};
    return static_cast<Int128>(value);
  }
  std::uint64_t digits = number.digits;
  for (int exponent = number.exponent; exponent < 0 && digits != 0; ++exponent, digits /= 10) {
    if (digits % 10 != 0) return {};
  }
  for (int exponent = number.exponent; exponent > 0 && digits != 0; --exponent) {
    if (__builtin_mul_overflow(digits, 10, &digits)) return {};
  }
  return number.negative ? -Int128{digits} : Int128{digits};
}

std::string to_text(const Number& number) {
  const auto whole = to_integer(number);
  return whole ? fmt::to_string(*whole) : fmt::to_string(to_double(number));
}

}  // namespace rngaudit::engines
