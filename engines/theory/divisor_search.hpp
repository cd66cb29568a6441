#pragma once

#include <optional>

#include "engines/theory/effort.hpp"
#include "support/big_int.hpp"

namespace rngaudit::engines {

// The work of one multiplication modulo n.
double multiplication_work(const BigInt& n);

// A proper divisor of the odd composite n: by Pollard's rho, then by Lenstra's elliptic curves,
// which find factors of 64 bits in a few seconds.
std::optional<BigInt> find_divisor(const BigInt& n, Effort& effort);

}  // namespace rngaudit::engines
