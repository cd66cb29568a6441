#include "engines/theory/recursive_jump.hpp"

namespace rngaudit::engines {
namespace {

using Coefficients = std::vector<BigInt>;  // Of z^0, z^1, ...

// Reduces by the characteristic polynomial, z^k = a[0] z^(k-1) + ... + a[k-1].
void reduce_by_recurrence(Coefficients& terms, const recurrence::MultipleRecursive& generator) {
  const std::size_t order = generator.a.size();
  for (; terms.size() > order; terms.pop_back()) {
    const BigInt top = terms.back() % generator.m;
    for (std::size_t lag = 1; lag <= order; ++lag) {
      if (generator.a[lag - 1] != 0) terms[terms.size() - 1 - lag] += top * generator.a[lag - 1];
    }
  }
  for (BigInt& term : terms) term %= generator.m;
}

void multiply_by_z(Coefficients& terms, const recurrence::MultipleRecursive& generator) {
  terms.insert(terms.begin(), 0);
  reduce_by_recurrence(terms, generator);
}

}  // namespace

std::vector<BigInt> state_after(const recurrence::MultipleRecursive& generator,
                                const BigInt& count) {
  // If z^n = sum of t[i] z^i, then x[n] = sum of t[i] x[i].
  Coefficients terms = {1};
  for (int bit = bit_length(count) - 1; bit >= 0; --bit) {
    Coefficients square(2 * terms.size() - 1);
    for (std::size_t i = 0; i < terms.size(); ++i) {
      for (std::size_t j = 0; j < terms.size(); ++j) {
        mpz_addmul(square[i + j].get_mpz_t(), terms[i].get_mpz_t(), terms[j].get_mpz_t());
      }
    }
    terms = std::move(square);
    reduce_by_recurrence(terms, generator);
    if (mpz_tstbit(count.get_mpz_t(), bit) != 0) multiply_by_z(terms, generator);
  }
  const std::size_t order = generator.a.size();
  std::vector<BigInt> state(order);
  for (std::size_t age = order; age-- > 0; multiply_by_z(terms, generator)) {
    for (std::size_t i = 0; i < terms.size(); ++i) {
      state[age] += terms[i] * generator.x[order - 1 - i];
    }
    state[age] = residue(state[age], generator.m);
  }
  return state;
}

}  // namespace rngaudit::engines
