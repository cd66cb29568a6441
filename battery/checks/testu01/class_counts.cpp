#include "battery/checks/testu01/class_counts.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "battery/stats/cell_fit.hpp"

namespace rngaudit::battery::testu01 {

std::vector<std::uint32_t> merge_from_left(const std::vector<double>& chances, double samples) {
  std::vector<std::uint32_t> classes;
  std::uint32_t current = 0;
  double expected = 0;
  for (const double chance : chances) {
    classes.push_back(current);
    expected += chance * samples;
    if (expected >= kLeastInClass) {
      ++current;
      expected = 0;
    }
  }
  if (current > 0) std::ranges::replace(classes, current, current - 1);
  return classes;
}

ClassCounts::ClassCounts(const std::vector<double>& chances, std::uint64_t samples,
                         std::vector<std::uint32_t> classes)
    : classes_(std::move(classes)),
      counts_(chances.size()),
      samples_(static_cast<double>(samples)) {
  if (classes_.empty()) classes_ = merge_from_left(chances, samples_);
  chances_.resize(std::ranges::max(classes_) + 1);
  totals_.resize(chances_.size());
  scores_ = ChiSquareScores(static_cast<double>(chances_.size() - 1));
  for (std::size_t i = 0; i < chances.size(); ++i) chances_[classes_[i]] += chances[i];
}

void ClassCounts::end_replication() {
  std::vector<std::uint64_t> observed(chances_.size());
  for (std::size_t i = 0; i < counts_.size(); ++i) {
    observed[classes_[i]] += std::exchange(counts_[i], 0);
  }
  double chi_square = 0;
  for (std::size_t i = 0; i < observed.size(); ++i) {
    const double expected = samples_ * chances_[i];
    chi_square += std::pow(static_cast<double>(observed[i]) - expected, 2) / expected;
    totals_[i] += observed[i];
  }
  scores_.add(chi_square);
}

Statistic ClassCounts::result(const Text& subject) const {
  const auto fit = fit_cells(totals_, chances_);
  if (!fit || std::ranges::min(chances_) <= 0) {
    return Statistic::skipped("", "needs more samples: all of them would fall in one class");
  }
  Statistic statistic = scores_.result(fit->tails, misfit(subject, fit->tails));
  statistic.data = fit->plot();
  return statistic;
}

ClassCounts unmerged_classes(const std::vector<double>& chances, std::uint64_t samples) {
  std::vector<std::uint32_t> classes(chances.size());
  std::iota(classes.begin(), classes.end(), 0);
  return {chances, samples, std::move(classes)};
}

std::vector<double> binomial_chances(std::size_t trials, double chance) {
  // Ratios outward from the mode neither overflow nor lose precision.
  const auto count = static_cast<double>(trials);
  const auto mode = static_cast<std::size_t>(count * chance);
  const double odds = chance / (1 - chance);
  const auto ratio = [&](std::size_t to) {
    return odds * (count + 1 - static_cast<double>(to)) / static_cast<double>(to);
  };
  std::vector<double> chances(trials + 1);
  chances[mode] = 1;
  for (std::size_t k = mode + 1; k <= trials; ++k) chances[k] = chances[k - 1] * ratio(k);
  for (std::size_t k = mode; k > 0; --k) chances[k - 1] = chances[k] / ratio(k);
  const double total = std::accumulate(chances.begin(), chances.end(), 0.0);
  for (double& each : chances) each /= total;
  return chances;
}

}  // namespace rngaudit::battery::testu01
