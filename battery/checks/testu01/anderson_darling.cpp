#include "battery/checks/testu01/anderson_darling.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace rngaudit::battery::testu01 {
namespace {

// The series of Anderson and Darling (1954), with the factor that underflows kept as a logarithm.
double log_anderson_darling_cdf(double z) {
  constexpr double kStep = 0.01;
  const double rate = std::numbers::pi * std::numbers::pi / (8 * z);
  double sum = 0;
  double coefficient = 1;
  for (int j = 0; j < 12; ++j) {
    const double term_rate = (4 * j + 1) * (4 * j + 1) * rate;
    // The integrand is smooth and Gaussian, so the midpoint rule converges exponentially.
    double integral = 0;
    for (int i = 0; i < 700; ++i) {
      const double v = (i + 0.5) * kStep;
      integral += kStep * std::exp(z / (8 * (1 + v * v / term_rate)) - v * v);
    }
    sum += coefficient * std::exp(rate - term_rate) * integral;
    coefficient *= -(j + 0.5) / (j + 1);
  }
  return std::log(4 * sum / std::sqrt(std::numbers::pi * z)) - rate;
}

}  // namespace

Tails anderson_darling_tails(double statistic) {
  const double z = std::max(statistic, 1e-9);
  if (z < 15) {
    const double log_left = log_anderson_darling_cdf(z);
    return {std::log(-std::expm1(log_left)), log_left};
  }
  // The statistic is a weighted sum of squared normals, and out here the first one dominates.
  const double log_right = std::log(3 / (std::numbers::pi * z)) / 2 - z - 7 / (36 * z);
  return {log_right, std::log(-std::expm1(log_right))};
}

}  // namespace rngaudit::battery::testu01
