#include "battery/stats/distributions.hpp"

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <limits>
#include <numbers>
#include <optional>

#include "support/precondition.hpp"

namespace rngaudit::battery {
namespace {

namespace policies = boost::math::policies;
// Boost.Math throws on an overflow in an intermediate term, where the limit is the right answer.
using TailPolicy = policies::policy<policies::overflow_error<policies::ignore_error>>;

constexpr double kNever = -std::numeric_limits<double>::infinity();
constexpr double kNearUnderflow = 1e-280;
// Beyond this variance Boost.Math's series grow slow, and a saddlepoint's error is under 1e-6.
constexpr double kSaddlepointVariance = 1e6;
// Not far beyond this shape, they no longer end.
constexpr double kSaddlepointShape = 1e9;

double log_gamma(double x) { return boost::math::lgamma(x, TailPolicy()); }

// ln k! - (k ln k - k). The large terms are left to `deviance`, where they cancel without loss.
double stirling_rest(double k) {
  if (k == 0) return 0;
  if (k < 1000) return log_gamma(k + 1) - k * std::log(k) + k;
  return std::log(2 * std::numbers::pi * k) / 2 + 1 / (12 * k);
}

// Barndorff-Nielsen's r*, for a count with a continuity correction. `tilt` is the saddlepoint.
double saddlepoint_z(double deviance_sum, double tilt, double variance) {
  const double root = std::copysign(std::sqrt(2 * deviance_sum), tilt);
  return root + std::log(2 * std::sinh(tilt / 2) * std::sqrt(variance) / root) / root;
}

// Near the mean, r* divides rounding errors by almost 0. There the normal law is as good, once it
// is corrected for skewness (Cornish and Fisher).
std::optional<double> central_z(double excess, double variance, double third_cumulant) {
  const double z = excess / std::sqrt(variance);
  if (std::abs(z) > 1) return {};
  return z + third_cumulant / (6 * variance * std::sqrt(variance)) * (1 - z * z);
}

// ln P(X >= count), where X counts the outcomes of `chance` and `other` is 1 - chance.
double log_binomial_right(double trials, double chance, double other, double count) {
  if (count == 0 || other == 0) return 0;
  if (chance == 0) return kNever;
  if (const double variance = trials * chance * other; variance > kSaddlepointVariance) {
    const double x = count - 0.5;
    const double rest = trials - count + 0.5;
    const double excess = chance <= other ? x - trials * chance : trials * other - rest;
    if (const auto z = central_z(excess, variance, variance * (other - chance))) {
      return log_normal_tail(*z);
    }
    return log_normal_tail(
        saddlepoint_z(deviance(x, trials * chance) + deviance(rest, trials * other),
                      std::log(x * other / (rest * chance)), x * rest / trials));
  }
  const double rest = trials - count;
  const double p = chance <= 0.5 ? boost::math::ibeta(count, rest + 1, chance, TailPolicy())
                                 : boost::math::ibetac(rest + 1, count, other, TailPolicy());
  if (p > kNearUnderflow) return std::log(p);
  // So far out, the terms fall a little faster than a geometric series.
  const double first = stirling_rest(trials) - stirling_rest(count) - stirling_rest(rest) -
                       deviance(count, trials * chance) - deviance(rest, trials * other);
  return first - std::log1p(-rest * chance / ((count + 1) * other));
}

double poisson_z(double mean, double x) {
  if (const auto z = central_z(x - mean, mean, mean)) return *z;
  return saddlepoint_z(deviance(x, mean), std::log(x / mean), x);
}

double gamma_z(double shape, double x) {
  if (const auto z = central_z(x - shape, shape, 2 * shape)) return *z;
  const double root = std::copysign(std::sqrt(2 * deviance(shape, x)), x - shape);
  return root + std::log((x - shape) / std::sqrt(shape) / root) / root;
}

}  // namespace

double log_normal_tail(double z) {
  if (z < 0) return std::log1p(-std::erfc(-z / std::numbers::sqrt2) / 2);
  if (z < 35) return std::log(std::erfc(z / std::numbers::sqrt2) / 2);
  const double small = 1 / (z * z);
  return -z * z / 2 - std::log(z * std::sqrt(2 * std::numbers::pi)) +
         std::log1p(small * (3 * small - 1));
}

Tails normal_tails(double z) { return {log_normal_tail(z), log_normal_tail(-z)}; }

Tails gamma_tails(double shape, double x) {
  precondition(shape > 0, "gamma_tails requires shape > 0");
  if (x <= 0) return {0, kNever};
  if (shape >= kSaddlepointShape) return normal_tails(gamma_z(shape, x));
  const bool right = x > shape;
  const double p = right ? boost::math::gamma_q(shape, x, TailPolicy())
                         : boost::math::gamma_p(shape, x, TailPolicy());
  double log_p = std::log(p);
  if (!(p > kNearUnderflow)) {
    const double log_density = shape * std::log(x) - x - log_gamma(shape);
    log_p = log_density - std::log(right ? x + 1 - shape : shape * (1 - x / (shape + 1)));
  }
  const double log_rest = std::log1p(-std::exp(log_p));
  return right ? Tails{log_p, log_rest} : Tails{log_rest, log_p};
}

Tails chi_square_tails(double degrees, double x) { return gamma_tails(degrees / 2, x / 2); }

Tails overlap_tails(double degrees, double x, double expected) {
  precondition(expected > 0, "overlap_tails requires expected > 0");
  const double z = std::abs(x - degrees) / std::sqrt(2 * degrees);
  const double margin = std::min(0.5, z / (expected * std::sqrt(degrees)) * 4);
  return chi_square_tails(degrees, degrees + (x - degrees) * (1 - margin));
}

Tails poisson_tails(double mean, std::uint64_t count) {
  precondition(mean >= 0, "poisson_tails requires mean >= 0");
  const auto k = static_cast<double>(count);
  if (count == 0) return {0, -mean};
  if (mean > 0 && std::max(mean, k) > kSaddlepointVariance) {
    return {log_normal_tail(poisson_z(mean, k - 0.5)), log_normal_tail(-poisson_z(mean, k + 0.5))};
  }
  return {*gamma_tails(k, mean).log_left, gamma_tails(k + 1, mean).log_right};
}

Tails binomial_tails(std::uint64_t trials, double chance, std::uint64_t count) {
  precondition(count <= trials, "binomial_tails requires count <= trials");
  precondition(0 <= chance && chance <= 1, "binomial_tails requires 0 <= chance <= 1");
  const auto n = static_cast<double>(trials);
  return {log_binomial_right(n, chance, 1 - chance, static_cast<double>(count)),
          log_binomial_right(n, 1 - chance, chance, static_cast<double>(trials - count))};
}

double log_two_sided(const Tails& tails) {
  return std::min(0.0, tails.log_smaller() + std::numbers::ln2);
}

double log_worst_of(double count, double log_p) { return std::min(0.0, log_p + std::log(count)); }

double log_worst_of_independent(double count, double log_p) {
  if (log_p + std::log(count) < -30) return log_worst_of(count, log_p);
  return std::log(-std::expm1(count * std::log1p(-std::exp(std::min(log_p, 0.0)))));
}

double deviance(double x, double mean) {
  if (x == 0) return mean;
  const double d = (x - mean) / mean;
  if (std::abs(d) > 1e-3) return x * std::log(x / mean) + mean - x;
  return mean * d * d * (1.0 / 2 - d * (1.0 / 6 - d * (1.0 / 12 - d / 20)));
}

double binomial_z(std::uint64_t trials, double chance, std::uint64_t count) {
  const double mean = static_cast<double>(trials) * chance;
  const double variance = mean * (1 - chance);
  return variance > 0 ? (static_cast<double>(count) - mean) / std::sqrt(variance) : 0;
}

}  // namespace rngaudit::battery
