#include <fmt/format.h>

#include "engines/theory/affine_map.hpp"
#include "engines/theory/period.hpp"

namespace rngaudit::engines {
namespace {

// The three conditions need no factors of m.
bool meets_hull_dobell(const recurrence::Congruential& lcg, Cycle& cycle) {
  cycle.state("Hull-Dobell: the period is m, for every seed, exactly when three conditions hold.");
  const BigInt common = gcd(lcg.c, lcg.m);
  const bool coprime = cycle.require(
      common == 1, fmt::format("c and m are coprime: gcd(c, m) = {}.", spell(common)));
  const BigInt less = residue(lcg.a - 1, lcg.m);
  const BigInt missed = lcg.m / gcd(power_mod(less, bit_length(lcg.m), lcg.m), lcg.m);
  const bool primes = cycle.require(
      missed == 1,
      fmt::format("Every prime factor of m divides a - 1 = {}{}.", BigInt(lcg.a - 1).get_str(),
                  missed == 1 ? "" : fmt::format(": those of {} do not", spell(missed))));
  const bool four = cycle.require(
      lcg.m % 4 != 0 || less % 4 == 0,
      "If 4 divides m, 4 divides a - 1: " +
          (lcg.m % 4 != 0 ? "4 does not divide m."
                          : fmt::format("(a - 1) mod 4 = {}.", BigInt(less % 4).get_ui())));
  return coprime && primes && four;
}

void explain_primitive_root(const recurrence::Congruential& mcg, const Factors& lambda,
                            Cycle& cycle) {
  cycle.state(
      fmt::format("m is prime, so the period is m - 1 exactly when a is a primitive root: "
                  "when no a^((m-1)/q) mod m is 1, for the primes q of m - 1 = {}.",
                  lambda.text()));
  for (const auto& [prime, exponent] : lambda.primes) {
    const BigInt value = power_mod(mcg.a, (mcg.m - 1) / prime, mcg.m);
    cycle.require(value != 1, fmt::format("a^((m-1)/{}) mod m is not 1: it is {}.", prime.get_str(),
                                          value.get_str()));
  }
}

void explain_multiplicative(const recurrence::Congruential& mcg, const Factors& modulus,
                            const Factors& lambda, Cycle& cycle) {
  cycle.longest = lambda.value();
  if (is_power_of_two(mcg.m) && mcg.m >= 16) {
    cycle.state(
        fmt::format("With c = 0 and m a power of two, the period cannot be full. The limit "
                    "is m/4 = {}, reached exactly when two conditions hold.",
                    spell(mcg.m / 4)));
    const auto eighth = BigInt(mcg.a % 8).get_ui();
    cycle.require(eighth == 3 || eighth == 5, fmt::format("a mod 8 is 3 or 5: it is {}.", eighth));
    cycle.require(mcg.x % 2 == 1, fmt::format("x0 is odd: it is {}.", mcg.x.get_str()));
    return;
  }
  if (modulus.is_prime() && mcg.a != 0) return explain_primitive_root(mcg, lambda, cycle);
  cycle.state(fmt::format("With c = 0 and m = {}, the limit is Carmichael's lambda(m) = {}.",
                          modulus.text(), spell(lambda.value())));
  cycle.require(gcd(mcg.x, mcg.m) == 1, "x0 is coprime to m.");
  if (!cycle.require(gcd(mcg.a, mcg.m) == 1, "a is coprime to m.")) return;
  const Factors order =
      least_period(lambda, [&](const BigInt& n) { return power_mod(mcg.a, n, mcg.m) == 1; });
  if (!order.complete()) return;
  cycle.require(
      order.value() == lambda.value(),
      fmt::format("The order of a modulo m is lambda(m): it is {}.", spell(order.value())));
}

// Modulo each prime power of m, the cycle's length divides that power or its lambda.
void find_affine_cycle(const recurrence::Congruential& lcg, const Factors& modulus,
                       Factors multiple, Cycle& cycle) {
  const AffineMap step{lcg.a, lcg.c, lcg.m};
  const BigInt settled = step.repeated(bit_length(lcg.m))(lcg.x);
  multiple.join(modulus);
  const Factors least = least_period(
      multiple, [&](const BigInt& count) { return step.repeated(count)(settled) == settled; });
  cycle.conclude(least);
  const AffineMap round = step.repeated(least.value());
  std::uint64_t tail = 0;
  for (BigInt x = lcg.x; round(x) != x; x = step(x)) ++tail;
  cycle.tail = tail;
}

// The period of x = a x mod m, where the orders of the units divide `lambda`.
void find_carry_cycle(const recurrence::Congruential& mcg, const Factors& lambda, Cycle& cycle) {
  cycle.conclude(least_period(lambda, [&](const BigInt& count) {
    return (power_mod(mcg.a, count, mcg.m) - 1) * mcg.x % mcg.m == 0;
  }));
}

// Whether least_period and the like are affordable for this modulus.
bool afford_orders(const BigInt& m, Effort& effort, Cycle& cycle) {
  const double bits = bit_length(m);
  if (effort.spend(bits * bits * bits / 4096)) return true;
  cycle.admit("The modulus is too large for the period to be worked out in reasonable time.");
  return false;
}

}  // namespace

Cycle cycle_of(const recurrence::Congruential& lcg, Effort& effort) {
  Cycle cycle;
  cycle.formula = lcg.c == 0 ? fmt::format("x = {} x mod {}", lcg.a.get_str(), spell(lcg.m))
                             : fmt::format("x = ({} x + {}) mod {}", lcg.a.get_str(),
                                           lcg.c.get_str(), spell(lcg.m));
  if (lcg.c != 0) {
    cycle.longest = lcg.m;
    cycle.full = meets_hull_dobell(lcg, cycle);
    if (cycle.full == true) {
      cycle.period = lcg.m;
      cycle.tail = 0;
      if (lcg.a == 1 && !lcg.scrambled) cycle.state("With a = 1 it is only a counter.");
      return cycle;
    }
  }
  const Factors modulus = factor(lcg.m, effort);
  if (!modulus.complete()) {
    cycle.full = false;
    cycle.admit(
        fmt::format("The period depends on the factors of m = {}, which were not found in "
                    "reasonable time.",
                    modulus.text()));
    return cycle;
  }
  const Factors lambda = carmichael(modulus, effort);
  if (lcg.c == 0) explain_multiplicative(lcg, modulus, lambda, cycle);
  find_affine_cycle(lcg, modulus, lambda, cycle);
  if (lcg.c == 0 && (cycle.period || !modulus.is_prime())) {
    cycle.full = lcg.a * lcg.x != 0 && modulus.is_prime() && cycle.period == cycle.longest;
  }
  return cycle;
}

recurrence::Congruential equivalent_mcg(const recurrence::MultiplyWithCarry& mwc) {
  // The outputs are the digits of the base-adic number -y / m.
  BigInt inverse = 0, y = 0;
  for (std::size_t lag = mwc.a.size(); lag-- > 0;) {
    inverse = inverse * mwc.base + mwc.a[lag];
    y *= mwc.base;
    for (std::size_t i = lag; i < mwc.a.size(); ++i) y += mwc.a[i] * mwc.x[i - lag];
  }
  const BigInt m = inverse * mwc.base - 1;
  return {inverse, 0, m, (y + mwc.carry) % m};
}

Cycle cycle_of(const recurrence::MultiplyWithCarry& mwc, Effort& effort) {
  Cycle cycle;
  cycle.formula = fmt::format("s = {} + carry, x[n] = s mod b, carry = s div b, b = {}",
                              spell_terms(mwc.a, 0), spell(mwc.base));
  if (!afford_orders(power(mwc.base, mwc.a.size() + 1), effort, cycle)) return cycle;
  const recurrence::Congruential mcg = equivalent_mcg(mwc);
  cycle.state(
      fmt::format("It is equivalent to an MCG with the modulus m = a1 b + ... + ak b^k - 1 "
                  "= {}, whose multiplier is the inverse of b.",
                  spell(mcg.m)));
  const Factors modulus = factor(mcg.m, effort);
  if (!modulus.complete()) {
    cycle.admit(
        fmt::format("The period depends on the factors of m = {}, which were not found in "
                    "reasonable time.",
                    modulus.text()));
    return cycle;
  }
  const bool prime =
      cycle.require(modulus.is_prime(),
                    modulus.is_prime() ? "m is prime." : "m is prime: it is " + modulus.text());
  const bool square = mpz_jacobi(mwc.base.get_mpz_t(), mcg.m.get_mpz_t()) == 1;
  cycle.longest = (mcg.m - 1) / (square ? 2 : 1);
  find_carry_cycle(mcg, carmichael(modulus, effort), cycle);
  if (!prime) {
    cycle.full = false;
  } else if (cycle.period) {
    cycle.full =
        cycle.require(cycle.period == cycle.longest,
                      square ? "b has the order (m - 1) / 2, the most for a square modulo m."
                             : "b has the order m - 1.");
  }
  return cycle;
}

Cycle cycle_of(const recurrence::SubtractWithBorrow& swb, Effort& effort) {
  Cycle cycle;
  cycle.formula =
      fmt::format("x[n] = (x[n-{}] - x[n-{}] - borrow) mod 2^{}, keeping {} values of each {}",
                  swb.s, swb.r, swb.bits, swb.kept, swb.block);
  const int top = swb.bits * swb.r, middle = swb.bits * swb.s;
  const BigInt m = power_of_two(top) - power_of_two(middle) + 1;
  if (!afford_orders(m, effort, cycle)) return cycle;
  cycle.state(
      fmt::format("It is equivalent to an MCG with the modulus m = 2^{} - 2^{} + 1, whose "
                  "multiplier is the inverse of 2^{}; a block takes {} steps of it.",
                  top, middle, swb.bits, swb.block));
  if (!cycle.require(mpz_probab_prime_p(m.get_mpz_t(), 24) != 0, "m is prime.")) return cycle;
  Factors lambda = factor_power_less_one(2, top - middle, effort);
  lambda.primes[2] = middle;
  find_carry_cycle({power_mod(2, swb.bits * swb.block, m), 0, m, 1}, lambda, cycle);
  if (cycle.period) {
    cycle.state(fmt::format("Every seed returns after (m - 1) / {} blocks of {} values.",
                            spell((m - 1) / *cycle.period), swb.kept));
    *cycle.period *= swb.kept;
    cycle.longest = cycle.period;
    cycle.full = true;
  }
  return cycle;
}

}  // namespace rngaudit::engines
