#include <fmt/format.h>

#include "engines/theory/period.hpp"
#include "engines/theory/recursive_jump.hpp"

namespace rngaudit::engines {
namespace {

// Modulo a prime p, a period divides the orders p^d - 1 of the fields that hold the polynomial's
// roots, times a power of p for repeated roots. Each further power of p in m adds a factor p.
Factors multiple_of_all_periods(const Factors& modulus, int order, Effort& effort) {
  Factors multiple;
  for (const auto& [prime, exponent] : modulus.primes) {
    multiple.join({{{prime, exponent - 1 + bit_length(order)}}});
    for (int degree = order / 2 + 1; degree <= order; ++degree) {
      multiple.join(factor_power_less_one(prime, degree, effort));
    }
  }
  return multiple;
}

}  // namespace

Cycle cycle_of(const recurrence::MultipleRecursive& mrg, Effort& effort) {
  const int order = static_cast<int>(mrg.a.size());
  if (order == 1) return cycle_of(recurrence::Congruential{mrg.a[0], 0, mrg.m, mrg.x[0]}, effort);
  Cycle cycle;
  cycle.formula = fmt::format("x[n] = ({}) mod {}", spell_terms(mrg.a, mrg.m), spell(mrg.m));
  const auto affordable = [&](double period_bits) {
    // One jump for each prime factor, of which there is one in some 20 bits.
    if (effort.spend((1 + period_bits / 20) * period_bits * order * order)) return true;
    cycle.admit("The order is too high for the period to be worked out in reasonable time.");
    return false;
  };
  const double state_bits = order * log2_of(mrg.m);
  if (!affordable(state_bits)) return cycle;
  const Factors modulus = factor(mrg.m, effort);
  if (!modulus.complete()) {
    cycle.full = false;
    cycle.admit("The period depends on the factors of m, which were not found in reasonable time.");
    return cycle;
  }
  recurrence::MultipleRecursive settled = mrg;
  settled.x = state_after(mrg, order * bit_length(mrg.m));
  const auto returns_after = [&](const BigInt& n) { return state_after(settled, n) == settled.x; };

  const BigInt states = power(mrg.m, order) - 1;
  cycle.longest = states;
  cycle.state(
      fmt::format("The period is m^{} - 1 exactly when m is prime and the characteristic "
                  "polynomial is primitive modulo m.",
                  order));
  const bool may_be_primitive =
      cycle.require(modulus.is_prime(), "m is prime.") &&
      cycle.require(returns_after(states),
                    fmt::format("The state returns after m^{} - 1 steps.", order));
  if (!may_be_primitive) {
    cycle.full = false;
    if (!affordable(state_bits * order / 3)) return cycle;
  }
  const Factors multiple = may_be_primitive ? factor_power_less_one(mrg.m, order, effort)
                                            : multiple_of_all_periods(modulus, order, effort);
  const Factors least = least_period(multiple, returns_after);
  cycle.conclude(least);
  if (may_be_primitive && (least.complete() || least.value() != states)) {
    cycle.full = cycle.require(
        least.value() == states,
        fmt::format("It returns after no (m^{} - 1) / q steps, for the primes q of {}.", order,
                    multiple.text()));
  }
  recurrence::MultipleRecursive now = mrg, later = mrg;
  later.x = state_after(mrg, least.value());
  std::uint64_t tail = 0;
  for (; now.x != later.x; ++tail) {
    now.x = state_after(now, 1);
    later.x = state_after(later, 1);
  }
  cycle.tail = tail;
  return cycle;
}

}  // namespace rngaudit::engines
