#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <string>
#include <string_view>

#include "support/int128.hpp"

namespace rngaudit::inline support {

// GMP, which fplll brings and speaks, factors and compiles faster than Boost.Multiprecision.
using BigInt = mpz_class;

BigInt to_big(Uint128 value);

// The low 128 bits of a number that is not negative.
Uint128 to_uint128(const BigInt& value);

BigInt power(const BigInt& base, std::uint64_t exponent);
inline BigInt power_of_two(std::uint64_t exponent) { return BigInt(1) << exponent; }

// The residue in 0..modulus - 1, whatever the sign of `value`.
BigInt residue(const BigInt& value, const BigInt& modulus);
BigInt power_mod(const BigInt& base, const BigInt& exponent, const BigInt& modulus);

// The number of binary digits of a positive number.
int bit_length(const BigInt& value);
bool is_power_of_two(const BigInt& value);
double log2_of(const BigInt& value);

// "2^64" or "2^31-1" for a large number next to a power of two, else its decimal digits.
std::string format_compact(const BigInt& value);

// Reads a sum of products of powers of decimal or hexadecimal numbers: "-5", "0x5deece66d",
// "2^31-1", "3*2^64+1". Throws Error, naming `what`.
BigInt parse_big_int(std::string_view text, std::string_view what);

// The same, and refuses a number outside least..most.
BigInt parse_big_int(std::string_view text, std::string_view what, const BigInt& least,
                     const BigInt& most);

// The same, for a number of either sign below 2^125.
Int128 parse_int128(std::string_view text, std::string_view what);

}  // namespace rngaudit::inline support
