#include "engines/numbers/number.hpp"

#include <fmt/format.h>

#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstring>
#include <limits>

namespace rngaudit {
namespace {

template <class Real, std::size_t Count>
constexpr std::array<Real, Count> powers_of_ten() {
  std::array<Real, Count> powers{1};
  for (std::size_t i = 1; i < Count; ++i) powers[i] = powers[i - 1] * 10;
  return powers;
}

[[gnu::noinline]] double decimal_through_text(std::uint64_t digits, int exponent) {
  const std::string text = fmt::format("{}e{}", digits, exponent);
  double value = exponent > 0 ? std::numeric_limits<double>::infinity() : 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

double decimal_to_double(std::uint64_t digits, int exponent) {
  // One division of two exact operands is correctly rounded.
  static constexpr auto kExact = powers_of_ten<double, 23>();
  if constexpr (std::numeric_limits<long double>::digits == 64) {
    static constexpr auto kWide = powers_of_ten<long double, 28>();
    if (exponent <= -16 && -exponent < std::ssize(kWide)) {
      // Rounding twice, to 64 bits and to 53, can only err when the first lands on a tie.
      const long double wide = static_cast<long double>(digits) / kWide[-exponent];
      std::uint64_t mantissa = 0;
      std::memcpy(&mantissa, &wide, sizeof mantissa);
      if ((mantissa & 0x7ff) != 0x400) return static_cast<double>(wide);
    }
  }
  if (digits >> 53 == 0 && exponent <= 0 && -exponent < std::ssize(kExact)) {
    return static_cast<double>(static_cast<std::int64_t>(digits)) / kExact[-exponent];
  }
  return exponent == 0 ? static_cast<double>(digits) : decimal_through_text(digits, exponent);
}

}  // namespace

double to_double(const Number& number) {
  if (number.form != Number::Form::kDecimal) return std::bit_cast<double>(number.digits);
  const double magnitude = decimal_to_double(number.digits, number.exponent);
  return number.negative ? -magnitude : magnitude;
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

double resolution_of(const Number& number) {
  if (number.form == Number::Form::kDecimal) return decimal_to_double(1, number.exponent);
  int exponent = 0;
  if (std::frexp(to_double(number), &exponent) == 0) return 0;
  return std::ldexp(1.0, exponent - (number.form == Number::Form::kFloat ? 24 : 53));
}

std::string to_text(const Number& number) {
  const auto whole = to_integer(number);
  return whole ? fmt::to_string(*whole) : fmt::to_string(to_double(number));
}

}  // namespace rngaudit
