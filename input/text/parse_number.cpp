#include "input/text/parse_number.hpp"

#include <algorithm>

#include "input/text/lines.hpp"

namespace rngaudit::input {
namespace {

// Far beyond any double, and far within an int.
constexpr std::int64_t kLargestExponent = 9999;

constexpr auto kHexValues = [] {
  std::array<std::int16_t, 256> values{};
  values.fill(-1);
  for (std::int16_t value = 0; value < 16; ++value) {
    values["0123456789abcdef"[value]] = values["0123456789ABCDEF"[value]] = value;
  }
  return values;
}();

// Digits of `kBits` bits each.
template <int kBits>
const char* parse_bit_digits(const char* text, engines::Number& number) {
  const char* end = text;
  std::uint64_t digits = 0;
  for (int value = 0; (value = kHexValues[static_cast<unsigned char>(*end)]) >> kBits == 0; ++end) {
    if (digits >> (64 - kBits) != 0) return nullptr;
    digits = digits << kBits | static_cast<std::uint64_t>(value);
  }
  number.digits = digits;
  return end == text ? nullptr : end;
}

const char* parse_exponent(const char* text, std::int64_t& exponent) {
  if (*text != 'e' && *text != 'E') return text;
  const char* end = text + (text[1] == '-' || text[1] == '+' ? 2 : 1);
  if (!is_digit(*end)) return text;
  std::int64_t size = 0;
  for (; is_digit(*end); ++end) size = std::min<std::int64_t>(size * 10 + (*end - '0'), INT32_MAX);
  exponent += text[1] == '-' ? -size : size;
  return end;
}

const char* parse_decimal_digits(const char* text, char point, engines::Number& number) {
  std::uint64_t digits = 0;
  std::int64_t exponent = 0;
  const std::size_t whole = append_digits(text, digits);
  const bool has_point = text[whole] == point;
  const std::size_t decimals = has_point ? append_digits(text + whole + 1, digits) : 0;
  if (whole + decimals == 0) return nullptr;
  const char* const end = text + whole + (has_point ? decimals + 1 : 0);
  const bool fits =
      whole + decimals <= 19 || (!has_point && whole == 20 && fits_in_twenty_digits(text, digits));
  if (!fits) {
    // Again, one by one, counting the digits that do not fit.
    digits = 0;
    for (const char* at = text; at != end; ++at) {
      if (*at == point) continue;
      const Uint128 longer = Uint128{digits} * 10 + (*at - '0');
      if (exponent > 0 || longer > UINT64_MAX) {
        ++exponent;
      } else {
        digits = static_cast<std::uint64_t>(longer);
      }
    }
    // What is left of an integer just beyond 64 bits must not pass for a smaller one.
    if (exponent > static_cast<std::int64_t>(decimals) && digits == UINT64_MAX / 10) ++digits;
  }
  exponent -= static_cast<std::int64_t>(decimals);
  const char* const rest = parse_exponent(end, exponent);
  number.digits = digits;
  number.exponent =
      static_cast<std::int32_t>(std::clamp(exponent, -kLargestExponent, kLargestExponent));
  return rest;
}

}  // namespace

const char* parse_number(const char* text, NumberStyle style, engines::Number& number) {
  number = {.negative = *text == '-'};
  if (*text == '-' || *text == '+') ++text;
  if (text[0] == '0' && text[1] > '9') {
    const int prefix = text[1] | 0x20;
    if (prefix == 'x') return parse_bit_digits<4>(text + 2, number);
    if (prefix == 'o') return parse_bit_digits<3>(text + 2, number);
    if (prefix == 'b' && style.radix != 16) return parse_bit_digits<1>(text + 2, number);
  }
  if (style.radix == 10) return parse_decimal_digits(text, style.point, number);
  if (style.radix == 16) return parse_bit_digits<4>(text, number);
  return style.radix == 8 ? parse_bit_digits<3>(text, number) : parse_bit_digits<1>(text, number);
}

}  // namespace rngaudit::input
