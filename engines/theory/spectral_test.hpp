#pragma once

#include <vector>

#include "engines/theory/analysis.hpp"
#include "engines/theory/recurrence.hpp"

namespace rngaudit::engines {

// The exact spectral test of x[n] = (a[0] x[n-1] + ... + a[k-1] x[n-k] + c) mod m, from dimension 2
// to `dimensions`. `has_increment` says that c is not 0, which can add one plane.
// Not thread-safe: fplll sets MPFR's default precision, and enumerates on a global thread pool.
std::vector<SpectralRow> spectral_test(const std::vector<BigInt>& a, const BigInt& m,
                                       bool has_increment, int dimensions);

}  // namespace rngaudit::engines
