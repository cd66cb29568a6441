#include "battery/checks/testu01/second_level.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "battery/checks/testu01/anderson_darling.hpp"
#include "battery/stats/distributions.hpp"

namespace rngaudit::battery::testu01 {
namespace {

// The exact right tail of the one-sided Kolmogorov-Smirnov distance (Birnbaum and Tingey, 1951).
double one_sided_ks_p(std::size_t count, double distance) {
  if (distance <= 0) return 1;
  const auto n = static_cast<double>(count);
  double sum = 0;
  double log_ways = 0;
  for (std::size_t i = 0; distance + static_cast<double>(i) / n < 1; ++i) {
    const auto j = static_cast<double>(i);
    const double reach = distance + j / n;
    sum += std::exp(log_ways + (n - j) * std::log1p(-reach) + (j - 1) * std::log(reach));
    log_ways += std::log((n - j) / (j + 1));
  }
  return distance * sum;
}

}  // namespace

double discrete_p_value(double at_most, double at_least) {
  return at_least < at_most ? at_least : std::max(0.5, 1 - at_most);
}

double discrete_p_value(const Tails& tails) {
  return discrete_p_value(std::exp(tails.log_left.value_or(0)), std::exp(tails.log_right));
}

void append_sentence(Text& text, const Text& sentence) {
  if (!text.empty() && !sentence.empty()) text += " ";
  text += sentence;
}

void note_correction(Statistic& statistic, double p_value, const Text& reason) {
  statistic.corrected_p = p_value;
  append_sentence(statistic.note, say("Corrected p = {:.4g}: {}.", disclosed(p_value), reason));
}

double second_level_p(std::vector<double> p_values) {
  std::ranges::sort(p_values);
  return published_anderson_darling_p(p_values.size(), anderson_darling(p_values));
}

Text second_level_note(std::vector<double> p_values) {
  const std::size_t count = p_values.size();
  if (count < 2) return "";
  std::ranges::sort(p_values);
  // TestU01 tests the distribution function, which is 1 - p, so the two sides change places.
  double plus = 0, minus = 0;
  for (std::size_t i = 0; i < count; ++i) {
    const double below = static_cast<double>(i) / static_cast<double>(count);
    plus = std::max(plus, p_values[i] - below);
    minus = std::max(minus, below + 1 / static_cast<double>(count) - p_values[i]);
  }
  return say("Second level: p = {:.4g} for D+, {:.4g} for D- and {:.4g} for A^2.",
             disclosed(one_sided_ks_p(count, plus)), disclosed(one_sided_ks_p(count, minus)),
             disclosed(second_level_p(p_values)));
}

Tails combine_tails(std::span<const Tails> tails) {
  double right = 0, left = 0;
  for (const Tails& each : tails) {
    right -= 2 * each.log_right;
    left -= 2 * each.log_left.value_or(0);
  }
  const auto tail = [&](double sum) {
    return chi_square_tails(2 * static_cast<double>(tails.size()), std::min(sum, 1e15)).log_right;
  };
  return tails.front().log_left ? Tails{tail(right), tail(left)} : Tails{tail(right)};
}

Tails sum_tails(double z, double terms) {
  return normal_tails(z / std::sqrt(1 + 2 * std::abs(z) / std::sqrt(terms)));
}

double NormalScores::total() const {
  return std::reduce(scores_.begin(), scores_.end()) /
         std::sqrt(static_cast<double>(scores_.size()));
}

Statistic NormalScores::result(const Tails& tails, Text finding) const {
  std::vector<double> p_values = scores_;
  for (double& each : p_values) each = std::exp(log_normal_tail(each));
  return {.value = total(),
          .tails = tails,
          .finding = std::move(finding),
          .published_p = std::exp(log_normal_tail(total())),
          .note = second_level_note(p_values)};
}

double ChiSquareScores::total() const {
  return std::accumulate(scores_.begin(), scores_.end(), 0.0);
}

std::vector<double> ChiSquareScores::p_values() const {
  std::vector<double> p_values = scores_;
  for (double& each : p_values) each = std::exp(chi_square_tails(degrees_, each).log_right);
  return p_values;
}

Statistic ChiSquareScores::result(const Tails& tails, Text finding) const {
  Statistic statistic{.value = total(),
                      .tails = tails,
                      .finding = std::move(finding),
                      .published_p = std::exp(chi_square_tails(total_degrees(), total()).log_right),
                      .note = say("{} degree{} of freedom.", disclosed(total_degrees()),
                                  total_degrees() == 1 ? "" : "s")};
  if (scores_.size() > 1) append_sentence(statistic.note, second_level_note(p_values()));
  return statistic;
}

Text misfit(const Text& subject, const Tails& tails) {
  return subject + (tails.is_low() ? " follow their distribution more closely than chance allows"
                                   : " do not follow the distribution that they should");
}

}  // namespace rngaudit::battery::testu01
