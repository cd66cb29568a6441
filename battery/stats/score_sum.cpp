#include "battery/stats/score_sum.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "battery/stats/distributions.hpp"
#include "support/precondition.hpp"

namespace rngaudit::battery {
namespace {

// How far from 0 rounding may leave the scores' mean, in standard deviations.
constexpr double kMostRounding = 1e-6;

struct Score {
  double value;
  double chance;
};

// The cumulant generating function at one tilt, and its first two derivatives.
struct Cumulants {
  double log_mass;
  double mean;
  double variance;
};

// `scores` are ascending, and the tilt is not negative.
Cumulants tilted(const std::vector<Score>& scores, double tilt) {
  const double shift = tilt * scores.back().value > 1 ? scores.back().value : 0;
  double excess = 0, mass = 0, first = 0, second = 0;
  for (const auto [value, chance] : scores) {
    const double exponent = tilt * (value - shift);
    const double growth = shift == 0 ? std::expm1(exponent) : 0;
    const double weight = chance * (shift == 0 ? 1 + growth : std::exp(exponent));
    excess += chance * growth;
    mass += weight;
    first += weight * (value - shift);
    second += weight * (value - shift) * (value - shift);
  }
  const double mean = first / mass;
  return {shift == 0 ? std::log1p(excess) : tilt * shift + std::log(mass), mean + shift,
          second / mass - mean * mean};
}

// The z that has the same right tail as a mean score of `target`, which is above 0.
double equivalent_z(const std::vector<Score>& scores, double draws, double target) {
  Cumulants at = tilted(scores, 0);
  const double plain = target * std::sqrt(draws / at.variance);
  if (plain < 0.01) return plain;
  double tilt = 0, low = 0, high = INFINITY;
  for (int round = 0; round < 200 && std::abs(at.mean - target) > 1e-9 * target; ++round) {
    (at.mean < target ? low : high) = tilt;
    tilt += (target - at.mean) / at.variance;
    if (!(low < tilt && tilt < high)) tilt = std::isinf(high) ? 2 * low : (low + high) / 2;
    at = tilted(scores, tilt);
  }
  const double root = std::sqrt(2 * draws * (tilt * target - at.log_mass));
  const double width = tilt * std::sqrt(draws * at.variance);
  return width > 0 ? root + std::log(width / root) / root : root;
}

}  // namespace

Tails score_sum_tails(std::span<const double> chances, std::span<const double> scores, double draws,
                      double sum) {
  precondition(chances.size() == scores.size(), "score_sum_tails requires a chance for each score");
  precondition(draws > 0, "score_sum_tails requires a draw");
  std::vector<Score> possible;
  for (std::size_t at = 0; at < scores.size(); ++at) {
    if (chances[at] > 0) possible.push_back({sum < 0 ? -scores[at] : scores[at], chances[at]});
  }
  std::ranges::sort(possible, {}, &Score::value);
  double step = 0;
  for (std::size_t at = 1; at < possible.size(); ++at) {
    step = std::max(step, possible[at].value - possible[at - 1].value);
  }
  precondition(step > 0, "score_sum_tails requires two scores that can occur and differ");
  const Cumulants untilted = tilted(possible, 0);
  precondition(std::abs(untilted.mean) <= kMostRounding * std::sqrt(untilted.variance),
               "score_sum_tails requires scores of mean 0");
  const double near = (std::abs(sum) - step / 2) / draws;
  const double z = equivalent_z(possible, draws, near);
  const double step_in_z = step / std::sqrt(draws * untilted.variance);
  const double outward = log_normal_tail(z);
  const double inward = log_normal_tail(-z - step_in_z);
  return sum < 0 ? Tails{inward, outward} : Tails{outward, inward};
}

}  // namespace rngaudit::battery
