#include "battery/checks/nist/outcome.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "battery/stats/cell_fit.hpp"
#include "battery/stats/distributions.hpp"

namespace rngaudit::battery::nist {
namespace {

// Pooled sequences pass any limit on the degrees of freedom. Wilson and Hilferty's cube root is as
// good as exact by then.
Tails any_chi_square_tails(double degrees, double x) {
  if (degrees < 1e8) return chi_square_tails(degrees, x);
  const double variance = 2 / (9 * degrees);
  return normal_tails((std::cbrt(x / degrees) - 1 + variance) / std::sqrt(variance));
}

}  // namespace

double chi_square_p(double degrees, double x) {
  return x <= 0 ? 1 : std::exp(chi_square_tails(degrees, x).log_right);
}

double normal_p(double z) { return std::erfc(std::abs(z) / std::numbers::sqrt2); }

Tails squares_tails(double x, double terms, double step) {
  const double radius = std::sqrt(std::max(x, 0.0));
  const double inner = std::pow(std::max(0.0, radius - step / 2), 2);
  const double outer = std::pow(radius + step, 2) + terms * step * step / 8;
  return {inner > 0 ? any_chi_square_tails(terms, inner).log_right : 0,
          any_chi_square_tails(terms, outer).log_left};
}

Tails fair_coin_tails(double heads, double tosses) {
  return squares_tails(std::pow(2 * heads - tosses, 2) / tosses, 1, 2 / std::sqrt(tosses));
}

Tails count_tails(double distance, double variance) {
  const double beyond = std::max(0.0, std::abs(distance) - 1);
  const double z = std::sqrt(2 * deviance(variance + beyond, variance));
  return {log_worst_of(2, log_normal_tail(z))};
}

Tails class_tails(std::span<const double> counts, std::span<const double> chances) {
  const auto fit = fit_cells(std::vector<std::uint64_t>(counts.begin(), counts.end()), chances);
  return fit ? fit->tails : Tails{0, 0};
}

Outcome class_outcome(std::vector<double> counts, std::span<const double> published,
                      std::span<const double> exact) {
  const double total = std::accumulate(counts.begin(), counts.end(), 0.0);
  double x = 0;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    x += std::pow(counts[i] - total * published[i], 2) / (total * published[i]);
  }
  const double p = chi_square_p(static_cast<double>(counts.size() - 1), x);
  const Tails tails = class_tails(counts, exact);
  return {x, p, tails, std::move(counts)};
}

}  // namespace rngaudit::battery::nist
