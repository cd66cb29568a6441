#include "battery/checks/testu01/values/uniformity_fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "battery/checks/testu01/anderson_darling.hpp"
#include "battery/checks/testu01/kernels/spread_sort.hpp"

namespace rngaudit::battery::testu01 {
namespace {

constexpr std::size_t kNeighbours = 64;

double as_fraction(std::uint64_t number) {
  return static_cast<double>(static_cast<std::int64_t>(number)) * 0x1p-63;
}

// The part of -A^2 that comes from sorted neighbours, the first of which has `before` numbers below
// it: the sum of 1 + w ln(u) + (2 - w) ln(1 - u), with w = (2 rank + 1) / count. Neighbours differ
// so little that three terms of the series of both logarithms around the first one are good to
// 3e-13, so two logarithms serve them all.
double neighbours_part(std::span<const std::uint64_t> numbers, double before, double count) {
  const double first = as_fraction(numbers.front());
  const double step = 2 / count;
  const double start = (2 * before + 1) / count;
  const double width = as_fraction(numbers.back() - numbers.front());
  double sum = 0;
  double weight = start;
  if (width >= 1e-3 * std::min(first, 1 - first) || first < 0x1p-53) {
    for (const std::uint64_t number : numbers) {
      const double u = std::max(as_fraction(number), 0x1p-53);
      sum += 1 + weight * std::log(u) + (2 - weight) * std::log(1 - u);
      weight += step;
    }
    return sum;
  }
  const double by_low = 1 / first, by_high = 1 / (1 - first);
  for (const std::uint64_t number : numbers) {
    const double distance = as_fraction(number - numbers.front());
    const double x = distance * by_low, y = distance * by_high;
    sum += weight * x * (1 - x * (0.5 - x * (1.0 / 3))) -
           (2 - weight) * y * (1 + y * (0.5 + y * (1.0 / 3)));
    weight += step;
  }
  const auto size = static_cast<double>(numbers.size());
  const double middle = start + step * (size - 1) / 2;
  return sum + size * (1 + middle * std::log(first) + (2 - middle) * std::log1p(-first));
}

double distance_by_series(std::span<const std::uint64_t> numbers, const Workers& workers) {
  constexpr std::size_t kTask = 1024 * kNeighbours;
  std::vector<double> sums((numbers.size() + kTask - 1) / kTask);
  workers.for_each_index(sums.size(), [&](std::size_t task) {
    const std::size_t end = std::min(numbers.size(), (task + 1) * kTask);
    for (std::size_t at = task * kTask; at < end; at += kNeighbours) {
      sums[task] += neighbours_part(numbers.subspan(at, std::min(kNeighbours, end - at)),
                                    static_cast<double>(at), static_cast<double>(numbers.size()));
    }
  });
  return -std::accumulate(sums.begin(), sums.end(), 0.0);
}

double plain_distance(std::span<const std::uint64_t> numbers) {
  const auto count = static_cast<double>(numbers.size());
  double sum = 0;
  double weight = 1;
  for (const std::uint64_t number : numbers) {
    const double u = std::max(as_fraction(number), 0x1p-53);
    sum += 1 + (weight * std::log(u) + (2 * count - weight) * std::log(1 - u)) / count;
    weight += 2;
  }
  return -sum;
}

}  // namespace

void UniformityFit::add(std::span<const double> numbers) {
  numbers_.reserve(samples_);
  numbers_.resize(numbers_.size() + numbers.size());
  std::ranges::transform(numbers, numbers_.end() - std::ssize(numbers), [](double u) {
    return static_cast<std::int64_t>(std::min(std::max(u, 0.0), 1 - 0x1p-53) * 0x1p63);
  });
}

void UniformityFit::end_replication(const Workers& workers) {
  spread_sort(numbers_, spare_, INT64_MAX, workers);
  // Stored results of SmallCrush hold the plain sum to its last digits.
  constexpr std::size_t kMostPlain = 1 << 21;
  distances_.push_back(samples_ <= kMostPlain ? plain_distance(numbers_)
                                              : distance_by_series(numbers_, workers));
  numbers_.clear();
}

std::vector<double> UniformityFit::p_values() const {
  std::vector<double> p_values = distances_;
  for (double& each : p_values) each = published_anderson_darling_p(samples_, each);
  return p_values;
}

Statistic UniformityFit::distance_result(const Text& subject) const {
  if (samples_ < kLeastForFit) {
    return Statistic::skipped("", say("needs samples={} or more", disclosed(kLeastForFit)));
  }
  std::vector<Tails> each(distances_.size());
  std::ranges::transform(distances_, each.begin(),
                         [](double z) { return anderson_darling_tails(z); });
  const Tails tails = combine_tails(each);
  Statistic statistic{
      .value = std::accumulate(distances_.begin(), distances_.end(), 0.0),
      .tails = tails,
      .finding = subject + (tails.is_low() ? " are spread more evenly than chance allows"
                                           : " are too large or too small"),
      .published_p = p_values().front()};
  if (each.size() > 1) statistic.published_p = second_level_p(p_values());
  return statistic;
}

Statistic UniformityFit::p_value_result(const Text& subject) const {
  Statistic statistic = distance_result(subject);
  if (!statistic.skip_reason.empty()) return statistic;
  statistic.value = std::exp(statistic.tails.log_right);
  statistic.tails = {statistic.tails.log_left.value_or(0), statistic.tails.log_right};
  if (distances_.size() == 1) {
    statistic.published_p = std::exp(statistic.tails.log_right);
    statistic.note = say("A^2 = {:.4f}.", distances_[0]).or_else("");
  } else {
    std::vector<double> above = p_values();
    for (double& each : above) each = 1 - each;
    statistic.note = second_level_note(above);
  }
  return statistic;
}

}  // namespace rngaudit::battery::testu01
