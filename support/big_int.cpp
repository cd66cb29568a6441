#include "support/big_int.hpp"

#include <fmt/format.h>

#include <cctype>
#include <cmath>

#include "support/error.hpp"

namespace rngaudit::inline support {
namespace {

class ExpressionReader {
 public:
  ExpressionReader(std::string_view text, std::string_view what)
      : text_(text), rest_(text), what_(what) {}

  BigInt read() {
    BigInt sum = take("-") ? BigInt(-product()) : product();
    while (!rest_.empty()) {
      if (take("+")) {
        sum += product();
      } else if (take("-")) {
        sum -= product();
      } else {
        refuse();
      }
    }
    return sum;
  }

 private:
  static constexpr int kMostBits = 1 << 16;

  void skip_spaces() {
    while (rest_.starts_with(' ')) rest_.remove_prefix(1);
  }

  bool take(std::string_view symbol) {
    skip_spaces();
    if (!rest_.starts_with(symbol)) return false;
    rest_.remove_prefix(symbol.size());
    return true;
  }

  BigInt product() {
    BigInt result = factor();
    while (take("*")) result *= factor();
    return result;
  }

  BigInt factor() {
    BigInt base = number();
    if (!take("^") && !take("**")) return base;
    const BigInt exponent = number();
    if (exponent * bit_length(base) > kMostBits) {
      throw Error(fmt::format("{}: '{}' is too large. Give a smaller exponent.", what_, text_));
    }
    return power(base, exponent.get_ui());
  }

  BigInt number() {
    const bool hex = take("0x") || take("0X");
    const std::string digits(
        rest_.substr(0, rest_.find_first_not_of(hex ? "0123456789abcdefABCDEF" : "0123456789")));
    if (digits.empty()) refuse();
    rest_.remove_prefix(digits.size());
    skip_spaces();
    return BigInt(digits, hex ? 16 : 10);
  }

  [[noreturn]] void refuse() const {
    throw Error(fmt::format(
        "{}: '{}' is not a whole number. Write it like 65539, 0x5deece66d, 2^31 or 2^31-1.", what_,
        text_));
  }

  std::string_view text_;
  std::string_view rest_;
  std::string_view what_;
};

}  // namespace

BigInt to_big(Uint128 value) {
  return (BigInt(static_cast<std::uint64_t>(value >> 64)) << 64) +
         static_cast<std::uint64_t>(value);
}

Uint128 to_uint128(const BigInt& value) {
  static_assert(GMP_NUMB_BITS == 64);
  return Uint128{mpz_getlimbn(value.get_mpz_t(), 1)} << 64 | mpz_getlimbn(value.get_mpz_t(), 0);
}

BigInt power(const BigInt& base, std::uint64_t exponent) {
  BigInt result;
  mpz_pow_ui(result.get_mpz_t(), base.get_mpz_t(), exponent);
  return result;
}

BigInt residue(const BigInt& value, const BigInt& modulus) {
  BigInt result;
  mpz_mod(result.get_mpz_t(), value.get_mpz_t(), modulus.get_mpz_t());
  return result;
}

BigInt power_mod(const BigInt& base, const BigInt& exponent, const BigInt& modulus) {
  BigInt result;
  mpz_powm(result.get_mpz_t(), base.get_mpz_t(), exponent.get_mpz_t(), modulus.get_mpz_t());
  return result;
}

int bit_length(const BigInt& value) {
  return static_cast<int>(mpz_sizeinbase(value.get_mpz_t(), 2));
}

bool is_power_of_two(const BigInt& value) { return mpz_popcount(value.get_mpz_t()) == 1; }

double log2_of(const BigInt& value) {
  long exponent = 0;
  const double mantissa = mpz_get_d_2exp(&exponent, value.get_mpz_t());
  return static_cast<double>(exponent) + std::log2(mantissa);
}

std::string format_compact(const BigInt& value) {
  constexpr int kNear = 1000;
  if (value >= 1 << 20) {
    for (const int exponent : {bit_length(value) - 1, bit_length(value)}) {
      const BigInt excess = value - power_of_two(exponent);
      if (excess == 0) return fmt::format("2^{}", exponent);
      if (abs(excess) < kNear) return fmt::format("2^{}{:+}", exponent, excess.get_si());
    }
  }
  return value.get_str();
}

BigInt parse_big_int(std::string_view text, std::string_view what) {
  return ExpressionReader(text, what).read();
}

BigInt parse_big_int(std::string_view text, std::string_view what, const BigInt& least,
                     const BigInt& most) {
  BigInt value = parse_big_int(text, what);
  if (value < least || value > most) {
    throw Error(fmt::format("{} cannot be {}. Give a whole number from {} to {}.", what, text,
                            format_compact(least), format_compact(most)));
  }
  return value;
}

Int128 parse_int128(std::string_view text, std::string_view what) {
  const BigInt limit = power_of_two(125) - 1;
  const BigInt value = parse_big_int(text, what, -limit, limit);
  return sgn(value) * static_cast<Int128>(to_uint128(abs(value)));
}

}  // namespace rngaudit::inline support
