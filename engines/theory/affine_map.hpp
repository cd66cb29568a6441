#pragma once

#include "support/big_int.hpp"

namespace rngaudit::engines {

// x -> (a x + c) mod m.
struct AffineMap {
  BigInt a, c, m;

  BigInt operator()(const BigInt& x) const { return residue(a * x + c, m); }

  // This map applied `count` times: a^n x + c (a^n - 1) / (a - 1).
  AffineMap repeated(const BigInt& count) const {
    // Working modulo (a - 1) m keeps the division exact; a + 2m stands in for a, to be above 1.
    const BigInt lifted = a + 2 * m;
    const BigInt raised = power_mod(lifted, count, (lifted - 1) * m);
    return {raised % m, residue((raised - 1) / (lifted - 1) * c, m), m};
  }
};

}  // namespace rngaudit::engines
