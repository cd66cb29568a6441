#pragma once

#include <functional>
#include <map>
#include <string>

#include "engines/theory/effort.hpp"
#include "support/big_int.hpp"

namespace rngaudit::engines {

// A positive number as far as it could be factored.
struct Factors {
  std::map<BigInt, int> primes;  // With their exponents.
  BigInt rest = 1;               // What resisted.

  bool complete() const { return rest == 1; }
  bool is_prime() const { return complete() && primes.size() == 1 && primes.begin()->second == 1; }
  BigInt value() const;
  std::string text() const;  // "2^3 * 5".

  void multiply(const Factors& other);
  // Becomes a common multiple: the least, when both are complete.
  void join(const Factors& other);
};

// Primes above 2^64 are probable primes by the Baillie-PSW test, which has no known exception.
Factors factor(const BigInt& n, Effort& effort);

// base^exponent - 1, split into its cyclotomic parts first.
Factors factor_power_less_one(const BigInt& base, int exponent, Effort& effort);

// Carmichael's lambda: the longest order of a unit. Requires complete factors.
Factors carmichael(const Factors& modulus, Effort& effort);

// The least n with returns_after(n), which must hold for exactly the multiples of that n, and for
// `multiple`. If the result is not complete, it is only a multiple of n.
Factors least_period(Factors multiple, const std::function<bool(const BigInt&)>& returns_after);

}  // namespace rngaudit::engines
