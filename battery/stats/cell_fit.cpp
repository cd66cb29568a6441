#include "battery/stats/cell_fit.hpp"

#include <cmath>
#include <numeric>

#include "battery/stats/distributions.hpp"
#include "support/precondition.hpp"

namespace rngaudit::battery {
namespace {

constexpr std::size_t kMostPlottedCells = 256;

void merge_sparse_cells(std::span<const std::uint64_t> counts, std::span<const double> weights,
                        CellFit& fit) {
  const auto draws = static_cast<double>(std::reduce(counts.begin(), counts.end()));
  const double scale = draws / std::accumulate(weights.begin(), weights.end(), 0.0);
  double observed = 0;
  double expected = 0;
  std::size_t first = 0;
  for (std::size_t cell = 0; cell < counts.size(); ++cell) {
    if (expected == 0) first = cell;
    observed += static_cast<double>(counts[cell]);
    expected += weights[cell] * scale;
    if (expected < kLeastExpected * (1 - 1e-9)) continue;
    fit.observed.push_back(observed);
    fit.expected.push_back(expected);
    fit.first_cell.push_back(first);
    observed = expected = 0;
  }
  if (fit.observed.empty()) return;
  fit.observed.back() += observed;
  fit.expected.back() += expected;
}

Tails two_cell_tails(const CellFit& fit) {
  const double draws = fit.observed[0] + fit.observed[1];
  const double distance = std::abs(fit.observed[0] - fit.expected[0]);
  const auto tails_at = [&](double count) {
    return binomial_tails(static_cast<std::uint64_t>(draws), fit.expected[0] / draws,
                          static_cast<std::uint64_t>(count));
  };
  // At most this many whole numbers lie as near the mean, and none is likelier than the mode.
  const double near = std::floor(2 * distance + 1e-6) + 1;
  const double mode = std::sqrt(draws / (5 * fit.expected[0] * fit.expected[1]));
  const double log_right = log_two_sided(tails_at(fit.observed[0]));
  return {log_right, std::min(0.0, std::log(near * mode))};
}

double log_right_tail(const CellFit& fit) {
  const double pearson = chi_square_tails(fit.degrees, fit.chi_square).log_right;
  const double log_trusted = std::log(0.01);
  if (pearson >= log_trusted) return pearson;
  double ratio = 0, draws = 0, inverses = 0;
  for (std::size_t cell = 0; cell < fit.observed.size(); ++cell) {
    ratio += 2 * deviance(fit.observed[cell], fit.expected[cell]);
    draws += fit.expected[cell];
    inverses += 1 / fit.expected[cell];
  }
  // Many sparse cells beside a full one widen the statistic, to Haldane's exact variance.
  const double cells = fit.degrees + 1;
  const double variance = 2 * fit.degrees + inverses - (cells * cells + 2 * cells - 2) / draws;
  const double shrink = std::min(1.0, std::sqrt(2 * fit.degrees / variance));
  const double excess = std::min(fit.chi_square, ratio) - fit.degrees;
  return std::min(log_trusted,
                  chi_square_tails(fit.degrees, fit.degrees + excess * shrink).log_right);
}

// Each count stands for the unit cube around it, and the statistic grows by what those reach.
double log_left_tail(const CellFit& fit) {
  double corner = 0;
  for (const double expected : fit.expected) corner += 0.25 / expected;
  const double cross = std::sqrt(fit.chi_square * corner * std::min(1.0, 4 / fit.degrees));
  return *chi_square_tails(fit.degrees, fit.chi_square + corner + 2 * cross).log_left;
}

}  // namespace

PlotData CellFit::plot() const {
  const std::size_t count = std::min(observed.size(), kMostPlottedCells);
  const std::size_t first = std::min(worst / count * count, observed.size() - count);
  const auto part = [=](const std::vector<double>& all) {
    return std::vector<double>(&all[first], &all[first] + count);
  };
  return {{"observed", part(observed)}, {"expected", part(expected)}};
}

std::optional<CellFit> fit_cells(std::span<const std::uint64_t> counts,
                                 std::span<const double> weights) {
  precondition(counts.size() == weights.size(), "fit_cells requires a weight for each count");
  CellFit fit;
  merge_sparse_cells(counts, weights, fit);
  if (fit.observed.size() < 2) return {};
  double largest = 0;
  for (std::size_t cell = 0; cell < fit.observed.size(); ++cell) {
    const double excess = fit.observed[cell] - fit.expected[cell];
    const double term = excess * excess / fit.expected[cell];
    fit.chi_square += term;
    if (term > largest) {
      largest = term;
      fit.worst = cell;
    }
  }
  fit.degrees = static_cast<double>(fit.observed.size() - 1);
  fit.tails =
      fit.degrees == 1 ? two_cell_tails(fit) : Tails{log_right_tail(fit), log_left_tail(fit)};
  return fit;
}

std::optional<CellFit> fit_cells(std::span<const std::uint64_t> counts) {
  return fit_cells(counts, std::vector<double>(counts.size(), 1));
}

}  // namespace rngaudit::battery
