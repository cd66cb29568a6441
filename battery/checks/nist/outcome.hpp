#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "battery/stats/tails.hpp"
#include "support/text.hpp"

namespace rngaudit::battery::nist {

// One statistic of one sequence.
struct Outcome {
  double value = 0;
  double p = 0;  // As NIST's program computes it.
  // Valid tails of the distance from what is expected: right for too far, left for too near.
  Tails tails;
  // Numbers that add up over sequences, for a test of all of them as one.
  std::vector<double> sums;
  Text skip_reason;  // Why the standard does not apply to this sequence.
};

// The right tail of the chi-square distribution, as a plain number.
double chi_square_p(double degrees, double x);

// The two-sided tail of a standard normal, as a plain number.
double normal_p(double z);

// Tails for a sum `x` of `terms` squares, each of a standardised count whose tails are no heavier
// than a normal's and whose values lie `step` apart. The allowance for the step is on the safe
// side.
Tails squares_tails(double x, double terms, double step);

// Tails for the distance of `heads` from half of `tosses`.
Tails fair_coin_tails(double heads, double tosses);

// The two-sided tail of a count that is `distance` from its mean and no more skewed than a Poisson
// count of the same variance.
Tails count_tails(double distance, double variance);

// Tails for counts in classes with the given exact chances.
Tails class_tails(std::span<const double> counts, std::span<const double> chances);

// Pearson's statistic with the standard's chances, and tails from the exact ones.
Outcome class_outcome(std::vector<double> counts, std::span<const double> published,
                      std::span<const double> exact);

}  // namespace rngaudit::battery::nist
