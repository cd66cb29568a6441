#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engines/theory/analysis.hpp"
#include "engines/theory/factor.hpp"
#include "engines/theory/recurrence.hpp"

namespace rngaudit::engines {

// The cycle that a seeded generator's state runs into. What the effort did not reach is absent.
struct Cycle {
  std::string formula;
  std::optional<BigInt> period;
  std::optional<std::uint64_t> tail;
  std::optional<bool> full;
  std::optional<BigInt> longest;
  std::vector<Reason> reasons;

  void state(std::string fact) { reasons.push_back({Reason::Status::kFact, std::move(fact)}); }
  void admit(std::string gap) { reasons.push_back({Reason::Status::kUnknown, std::move(gap)}); }
  bool require(bool holds, std::string condition) {
    reasons.push_back(
        {holds ? Reason::Status::kHolds : Reason::Status::kFails, std::move(condition)});
    return holds;
  }
  // Takes the result of least_period: the period, or else what is known of it.
  void conclude(const Factors& least);
};

Cycle cycle_of(const recurrence::Stated& generator, Effort& effort);
Cycle cycle_of(const recurrence::Congruential& generator, Effort& effort);
Cycle cycle_of(const recurrence::MultipleRecursive& generator, Effort& effort);
Cycle cycle_of(const recurrence::Combined& generator, Effort& effort);
Cycle cycle_of(const recurrence::MultiplyWithCarry& generator, Effort& effort);
Cycle cycle_of(const recurrence::ConcatenatedCarry& generator, Effort& effort);
Cycle cycle_of(const recurrence::SubtractWithBorrow& generator, Effort& effort);
Cycle cycle_of(const recurrence::ShiftRegister& generator, Effort& effort);
Cycle cycle_of(const recurrence::LaggedFibonacci& generator, Effort& effort);
Cycle cycle_of(const recurrence::Iterated& generator, Effort& effort);
Cycle find_cycle(const Recurrence& generator, Effort effort);

// The MCG whose fractions x / m begin with the outputs of this generator as their first digit.
recurrence::Congruential equivalent_mcg(const recurrence::MultiplyWithCarry& generator);

// A number for a sentence: compact, or "about 2^576.0" when it would run to many lines.
std::string spell(const BigInt& number);

// "3 x[n-1] - 7 x[n-3]", where a coefficient just below `modulus` is written as a negative one.
std::string spell_terms(const std::vector<BigInt>& coefficients, const BigInt& modulus);

}  // namespace rngaudit::engines
