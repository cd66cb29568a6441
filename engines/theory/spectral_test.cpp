#include "engines/theory/spectral_test.hpp"

#include <fplll.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "support/error.hpp"

namespace rngaudit::engines {
namespace {

using LatticeVector = std::vector<BigInt>;

// The vectors h with h . (x[n], ..., x[n+t-1]) = 0 mod m, for every start.
std::vector<LatticeVector> dual_basis(const std::vector<BigInt>& a, const BigInt& m,
                                      std::size_t dimension) {
  const std::size_t order = a.size();
  std::vector<LatticeVector> basis(dimension, LatticeVector(dimension));
  // Row j first holds minus the weights of the starting values in x[j].
  for (std::size_t j = 0; j < dimension; ++j) {
    if (j < order) basis[j][j] = -1;
    for (std::size_t i = 0; j >= order && i < order; ++i) {
      for (std::size_t lag = 1; lag <= order; ++lag) basis[j][i] += a[lag - 1] * basis[j - lag][i];
      basis[j][i] %= m;
    }
  }
  for (std::size_t j = 0; j < dimension; ++j) basis[j][j] = j < order ? m : 1;
  return basis;
}

LatticeVector shortest_in(const std::vector<LatticeVector>& basis) {
  const int size = static_cast<int>(basis.size());
  fplll::ZZ_mat<mpz_t> matrix(size, size);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) mpz_set(matrix[i][j].get_data(), basis[i][j].get_mpz_t());
  }
  std::vector<fplll::Z_NR<mpz_t>> weights;
  if (fplll::lll_reduction(matrix) != fplll::RED_SUCCESS ||
      fplll::shortest_vector(matrix, weights, fplll::SVPM_PROVED) != fplll::RED_SUCCESS) {
    throw Error("fplll found no shortest vector in dimension " + std::to_string(size) +
                ". Ask for fewer with --dimensions.");
  }
  LatticeVector shortest(size);
  for (std::size_t i = 0; i < weights.size(); ++i) {
    for (int j = 0; j < size; ++j) {
      mpz_addmul(shortest[j].get_mpz_t(), weights[i].get_data(),
                 matrix[static_cast<int>(i)][j].get_data());
    }
  }
  if (*std::ranges::find_if(shortest, [](const BigInt& h) { return h != 0; }) < 0) {
    for (BigInt& h : shortest) h = -h;
  }
  return shortest;
}

// Hermite's constant: exact to dimension 8, then Leech's formula for Rogers' bound on it.
double log2_hermite(int dimension) {
  constexpr std::array kPowers = {4.0 / 3, 2.0, 4.0, 8.0, 64.0 / 3, 64.0, 256.0};
  const double t = dimension;
  if (dimension <= 8) return std::log2(kPowers.at(dimension - 2)) / t;
  using std::numbers::e, std::numbers::pi;
  const double log2_density = t / 2 * std::log2(t / (4 * pi * e)) + 1.5 * std::log2(t) -
                              std::log2(e / std::sqrt(pi)) + 5.25 / (t + 2.5);
  return 2 + 2 * log2_density / t;
}

}  // namespace

std::vector<SpectralRow> spectral_test(const std::vector<BigInt>& a, const BigInt& m,
                                       bool has_increment, int dimensions) {
  const int order = static_cast<int>(a.size());
  std::vector<SpectralRow> rows;
  for (int dimension = 2; dimension <= dimensions; ++dimension) {
    SpectralRow row{.dimension = dimension};
    BigInt nu_squared = 0, span = 0;
    bool has_negative = false;
    for (const BigInt& h : shortest_in(dual_basis(a, m, dimension))) {
      nu_squared += h * h;
      span += abs(h);
      has_negative |= h < 0;
      row.normal.push_back(h.get_str());
    }
    const double log2_nu = log2_of(nu_squared) / 2;
    const double log2_best = log2_hermite(dimension) / 2 + log2_of(m) * order / dimension;
    row.nu_squared = nu_squared.get_str();
    row.distance = std::exp2(-log2_nu);
    // Up to the order every tuple occurs, and no generator can do better.
    row.merit = dimension <= order ? 1 : std::exp2(log2_nu - log2_best);
    // h . u ranges over an interval of length `span`, which is open at both ends if the signs
    // differ.
    row.planes = BigInt(span - (has_negative && !has_increment ? 1 : 0)).get_str();
    rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace rngaudit::engines
