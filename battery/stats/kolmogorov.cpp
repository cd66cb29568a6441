#include "battery/stats/kolmogorov.hpp"

#include <cmath>
#include <numbers>
#include <vector>

#include "support/precondition.hpp"

namespace rngaudit::battery {
namespace {

constexpr std::uint64_t kMostExactDraws = 1000;

Tails from_log_left(double log_left) {
  return {std::log(-std::expm1(std::min(log_left, 0.0))), std::min(log_left, 0.0)};
}

Tails from_log_right(double log_right) { return {log_right, std::log1p(-std::exp(log_right))}; }

// ln P(D < d) by Durbin's matrix, as Marsaglia, Tsang and Wang lay it out, applied to one vector.
double durbin_log_left(int n, double d) {
  const int k = static_cast<int>(n * d) + 1;
  const int size = 2 * k - 1;
  const double h = k - n * d;
  constexpr int kBand = 24;  // Entries further from the diagonal are under 1e-23.
  std::vector<double> inner(size + 1, 1), edge(size + 1);
  for (int i = 1; i <= size; ++i) {
    inner[i] = inner[i - 1] / i;
    edge[i] = (1 - std::pow(h, i)) * inner[i];
  }
  const double corner =
      (1 - 2 * std::pow(h, size) + std::pow(std::max(0.0, 2 * h - 1), size)) * inner[size];
  std::vector<double> state(size), next(size);
  state[k - 1] = 1;
  double log_scale = 0;
  for (int step = 1; step <= n; ++step) {
    double sum = 0;
    for (int row = 0; row < size; ++row) {
      const bool last = row == size - 1;
      next[row] = (last ? corner : edge[row + 1]) * state[0];
      for (int column = std::max(1, row - kBand); column <= std::min(row + 1, size - 1); ++column) {
        next[row] += (last ? edge : inner)[row - column + 1] * state[column];
      }
      sum += next[row];
    }
    if (!(sum > 0)) return -INFINITY;
    for (int row = 0; row < size; ++row) state[row] = next[row] / sum;
    log_scale += std::log(sum * step / n);
  }
  return log_scale + std::log(state[k - 1]);
}

// ln P(D+ >= d), by Birnbaum and Tingey's sum.
double smirnov_log_right(int n, double d) {
  double log_choose = 0;
  double log_sum = -INFINITY;
  for (int j = 0; j < n * (1 - d); ++j) {
    const double x = d + static_cast<double>(j) / n;
    const double term =
        log_choose + (n - j) * std::log1p(-std::min(x, 1.0)) + (j - 1) * std::log(x);
    if (std::isfinite(term)) {
      log_sum = std::max(log_sum, term) + std::log1p(std::exp(-std::abs(log_sum - term)));
    }
    log_choose += std::log(static_cast<double>(n - j) / (j + 1));
  }
  return std::log(d) + log_sum;
}

Tails limit_tails(double x) {
  double series = 1;
  if (x < 1) {
    const double rate = std::numbers::pi * std::numbers::pi / (8 * x * x);
    for (int k = 3; k < 9; k += 2) series += std::exp(-rate * (k * k - 1));
    return from_log_left(std::log(std::sqrt(2 * std::numbers::pi) / x * series) - rate);
  }
  for (int k = 2; k < 6; ++k) series += (k % 2 == 0 ? -1 : 1) * std::exp(-2 * x * x * (k * k - 1));
  return from_log_right(std::log(2 * series) - 2 * x * x);
}

}  // namespace

Tails kolmogorov_tails(std::uint64_t count, double distance) {
  precondition(count > 0, "kolmogorov_tails requires a draw");
  const auto n = static_cast<double>(count);
  if (distance <= 0.5 / n) return {0, -INFINITY};
  if (distance >= 1) return {-INFINITY, 0};
  if (count > kMostExactDraws) {
    const double x = std::sqrt(n) * distance;
    return limit_tails(x + 1 / (6 * std::sqrt(n)) + (x - 1) / (4 * n));
  }
  // So far out, the two one-sided events all but exclude each other.
  if (n * distance * distance > 4 || distance > 0.5) {
    return from_log_right(
        std::min(0.0, std::numbers::ln2 + smirnov_log_right(static_cast<int>(count), distance)));
  }
  return from_log_left(durbin_log_left(static_cast<int>(count), distance));
}

}  // namespace rngaudit::battery
