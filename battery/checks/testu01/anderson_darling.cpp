#include "battery/checks/testu01/anderson_darling.hpp"

#include <algorithm>
#include <array>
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

// TestU01 has the limit in steps of 0.05, and draws a parabola through the nearest three. Its error
// of up to 3e-4 matters to a second-level test, when a p-value is that close to 1.
double interpolated_cdf(double z) {
  const double step = std::floor(z / 0.05) + 1;
  const auto at = [&](int back) {
    return std::exp(log_anderson_darling_cdf((step - back) * 0.05));
  };
  const double q = z / 0.05 - step;
  const double last = at(0), rise = last - at(1), bend = rise - (last - rise - at(2));
  return last + q * (rise + bend * (q + 1) / 2);
}

// For n numbers the distribution function is about its limit plus c(z) / n. These are the figures
// that TestU01 has for c from simulations, thinned to what a straight line between them needs.
double small_sample_term(double z) {
  constexpr std::array<std::array<double, 2>, 21> kTerms{
      {{0.2, 0},       {0.25, -0.00187}, {0.3, 0.00898},  {0.35, 0.0209},  {0.4, 0.0309},
       {0.45, 0.0377}, {0.5, 0.0414},    {0.55, 0.0439},  {0.7, 0.0403},   {0.8, 0.0355},
       {1.1, 0.016},   {1.25, 0.00825},  {1.5, -0.00275}, {1.7, -0.0081},  {1.9, -0.0112},
       {2.2, -0.0129}, {2.6, -0.0108},   {3, -0.00834},   {3.8, -0.00459}, {4.5, -0.00266},
       {5, -0.00171}}};
  std::size_t at = 1;
  while (kTerms[at][0] < z) ++at;
  const double along = (z - kTerms[at - 1][0]) / (kTerms[at][0] - kTerms[at - 1][0]);
  return std::lerp(kTerms[at - 1][1], kTerms[at][1], along);
}

}  // namespace

double anderson_darling(std::span<const double> sorted) {
  const auto count = static_cast<double>(sorted.size());
  double sum = 0;
  double weight = 1;
  for (const double each : sorted) {
    const double u = std::clamp(each, 0x1p-53, 1 - 0x1p-53);
    sum += weight * std::log(u) + (2 * count - weight) * std::log1p(-u);
    weight += 2;
  }
  return -count - sum / count;
}

double published_anderson_darling_p(std::size_t count, double statistic) {
  const double z = std::max(statistic, 1e-9);
  const auto n = static_cast<double>(count);
  if (z > 10) return 1.732 * std::exp(-z) / std::sqrt(std::numbers::pi * z);
  if (z > 5) return std::exp(-0.56 - 1.06 * z) + std::exp(-1.03 - 1.06 * z) / n;
  if (z > 0.2) return 1 - interpolated_cdf(z) - small_sample_term(z) / n;
  // Sinclair and Spurr's fit (1988).
  return 1 / (1 + std::exp(1.784 + 0.9936 * z + 0.03287 / z - (2.018 + 0.2029 / z) / std::sqrt(z)));
}

Tails anderson_darling_tails(std::size_t count, double statistic) {
  if (count >= 1000) return anderson_darling_tails(statistic);
  // The tail is heaviest for one number, where it falls as (2 / e) exp(-z).
  const double limit = anderson_darling_tails(statistic).log_right;
  return {std::min(0.0, std::max(limit, -statistic))};
}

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
