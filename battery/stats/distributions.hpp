#pragma once

#include <cstdint>

#include "battery/stats/tails.hpp"

// Tails in log space. Each is good to a relative error of 1e-6 down to 1e-280, and of 1% beyond.
namespace rngaudit::battery {

// ln P(Z >= z) for a standard normal Z.
double log_normal_tail(double z);
Tails normal_tails(double z);

// For a gamma variable of scale 1. Requires shape > 0.
Tails gamma_tails(double shape, double x);
Tails chi_square_tails(double degrees, double x);

// For Good's statistic of overlapping tuples, with `expected` tuples to a cell. Overlap makes the
// counts clump, so the excess over the mean is shrunk by a margin that falls with the counts.
// Requires expected > 0.
Tails overlap_tails(double degrees, double x, double expected);

// Both tails include `count`. Requires mean >= 0.
Tails poisson_tails(double mean, std::uint64_t count);

// Both tails include `count`. Requires count <= trials and 0 <= chance <= 1.
Tails binomial_tails(std::uint64_t trials, double chance, std::uint64_t count);

// ln of twice the smaller tail, at most 0.
double log_two_sided(const Tails& tails);

// The p-value of the most extreme of `count` statistics, given its own. This is Bonferroni's bound,
// which holds however they depend on each other.
double log_worst_of(double count, double log_p);

// The same for independent statistics, for which it is exact.
double log_worst_of_independent(double count, double log_p);

// x ln(x / mean) + mean - x, without the cancellation near x = mean.
double deviance(double x, double mean);

// The count's distance from its mean, in standard deviations.
double binomial_z(std::uint64_t trials, double chance, std::uint64_t count);

}  // namespace rngaudit::battery
