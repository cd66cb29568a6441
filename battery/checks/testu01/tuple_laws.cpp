#include "battery/checks/testu01/tuple_laws.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "battery/checks/testu01/occupancy.hpp"
#include "battery/stats/distributions.hpp"

namespace rngaudit::battery::testu01 {
namespace {

// Up to here TestU01 uses the exact distribution of the collisions.
constexpr std::uint64_t kMostExactPoints = 100'000;

double mean_collisions(double points, double cells) {
  if (points > cells / 10) return points + cells * std::expm1(points * std::log1p(-1 / cells));
  // The same by the binomial series, whose first two terms cancel.
  double mean = 0;
  double term = -points;
  for (int power = 2; power < 20; ++power) {
    term *= -(points + 1 - power) / (power * cells);
    mean += term;
  }
  return mean;
}

double exact_collision_p(std::uint64_t collisions, std::uint64_t points, double cells) {
  Occupancy occupancy(cells);
  for (std::uint64_t i = 0; i < points; ++i) occupancy.add_point();
  const std::size_t hit = points - collisions;
  double at_least = 0;
  for (std::size_t fewer = 0; fewer <= hit; ++fewer) at_least += occupancy.chance(fewer);
  return discrete_p_value(1 - at_least + occupancy.chance(hit), at_least);
}

double normal_collision_p(double excess, double points, double cells, double empty) {
  const double growth = std::expm1(points * std::log1p(-1 / ((cells - 1) * (cells - 1))));
  const double variance = empty + empty * empty * (growth - (1 + growth) / cells);
  const double scale = std::sqrt(2 * std::max(variance, 1e-30));
  return discrete_p_value(std::erfc(-excess / scale) / 2, std::erfc((excess - 1) / scale) / 2);
}

// When two tuples collide, so do the next two if one more symbol agrees, with the chance q. The
// collisions thus come in a Poisson number of clumps of geometric size: the Polya-Aeppli law (see
// Aldous, Probability Approximations via the Poisson Clumping Heuristic, 1989). Its cumulant
// function is K(t) = clumps ((1 - q) e^t / (1 - q e^t) - 1). This returns Barndorff-Nielsen's
// normal score r* at x, from the saddlepoint K'(t) = x, which is a quadratic equation in e^t.
double clumped_score(double x, double mean, double q) {
  const double clumps = mean * (1 - q);
  const double rate = clumps * (1 - q);
  const double tilted = 2 * x / (2 * x * q + rate + std::sqrt(rate * (rate + 4 * x * q)));
  const double tilt = std::log(tilted);
  const double variance = x * (1 + q * tilted) / (1 - q * tilted);
  if (std::abs(x - mean) < 0.01 * std::sqrt(variance)) return (x - mean) / std::sqrt(variance);
  const double cumulant = clumps * (tilted - 1) / (1 - q * tilted);
  const double root = std::copysign(std::sqrt(2 * (tilt * x - cumulant)), tilt);
  return root + std::log(2 * std::sinh(tilt / 2) * std::sqrt(variance) / root) / root;
}

Tails clumped_tails(std::uint64_t count, double mean, double q) {
  if (count == 0) return {0, -mean * (1 - q)};
  const auto x = static_cast<double>(count);
  return {log_normal_tail(clumped_score(x - 0.5, mean, q)),
          log_normal_tail(-clumped_score(x + 0.5, mean, q))};
}

Statistic collisions_against(std::uint64_t collisions, double mean, const Text& subject) {
  return {.value = disclosed(static_cast<double>(collisions)),
          .finding = say("{} {} fall in a cell that is already taken, where {:.6g} should",
                         disclosed(collisions), subject, disclosed(mean)),
          .published_p = discrete_p_value(poisson_tails(mean, collisions)),
          .note = say("Mean {:.4f}.", disclosed(mean))};
}

}  // namespace

SerialScores::SerialScores(std::uint64_t symbols, std::uint64_t cells, std::uint64_t tuples)
    : symbols_(symbols),
      degrees_(static_cast<double>(cells) -
               static_cast<double>(cells) / static_cast<double>(symbols)),
      tuples_(static_cast<double>(tuples)),
      expected_(tuples_ / static_cast<double>(cells)),
      scores_(degrees_) {}

// The difference of the two statistics is the spread of the counts within each such family.
void SerialScores::add_counts(std::span<const std::uint32_t> counts) {
  for (; !counts.empty(); counts = counts.subspan(symbols_)) {
    const std::int64_t first = counts[0];
    double sum = 0, squares = 0;
    for (const std::uint32_t count : counts.first(symbols_)) {
      const auto excess = static_cast<double>(count - first);
      sum += excess;
      squares += excess * excess;
    }
    squares_ += squares - sum * sum / static_cast<double>(symbols_);
  }
}

void SerialScores::end_replication() {
  scores_.add(moment_corrected(squares_ / expected_, degrees_, tuples_));
  squares_ = 0;
}

Statistic SerialScores::result(const Text& subject) const {
  // Whole counts can fit perfectly, so the left tail allows half a count in every cell.
  const double degrees = scores_.total_degrees();
  const double total = std::max(0.0, scores_.total());
  const double lattice = degrees / expected_;
  Tails tails = overlap_tails(degrees, total, expected_);
  const double reach = 2 * std::sqrt(total * lattice * std::min(1.0, 4 / degrees));
  tails.log_left = overlap_tails(degrees, total + lattice / 4 + reach, expected_).log_left;
  Statistic statistic = scores_.result(tails, misfit(subject, tails));
  if (degrees > degrees_) statistic.published_p = second_level_p(scores_.p_values());
  return statistic;
}

double moment_corrected(double chi_square, double cells, double draws) {
  const double scale = std::sqrt(1 - 1 / draws);
  return (chi_square - (cells - 1) * (1 - scale)) / scale;
}

Statistic collision_statistic(std::uint64_t collisions, std::uint64_t points, double cells,
                              int replications, const Text& subject) {
  const auto balls = static_cast<double>(points);
  const double mean = replications * mean_collisions(balls, cells);
  const double empty = cells * std::exp(balls * std::log1p(-1 / cells));
  Statistic statistic = collisions_against(collisions, mean, subject);
  // Collisions and empty cells differ by a constant. The rarer of the two has the tighter tails.
  statistic.tails =
      balls <= cells
          ? poisson_tails(mean, collisions)
          : poisson_tails(replications * std::max(empty, 1e-300),
                          collisions - replications * (points - static_cast<std::uint64_t>(cells)));
  if (replications == 1 && points <= kMostExactPoints) {
    statistic.published_p = exact_collision_p(collisions, points, cells);
  } else if (replications == 1 && balls > 1.0001 * cells) {
    statistic.published_p = normal_collision_p(*statistic.value - mean, balls, cells, empty);
  }
  return statistic;
}

Statistic overlapping_collision_statistic(std::uint64_t collisions, std::uint64_t points,
                                          double symbols, int length, int left_out,
                                          int replications, const Text& subject) {
  const double cells = std::pow(symbols, length);
  // TestU01's mean is that of a Poisson number of points.
  const double load = (static_cast<double>(points) - left_out) / cells;
  const double per_cell =
      load < 1e-4 ? load * load / 2 * (1 - load / 3 * (1 - load / 4)) : load + std::expm1(-load);
  Statistic statistic = collisions_against(collisions, replications * cells * per_cell, subject);
  const double mean = replications * mean_collisions(static_cast<double>(points), cells);
  statistic.tails = clumped_tails(collisions, mean, 1 / symbols);
  if (symbols <= 100) {
    note_correction(statistic, discrete_p_value(statistic.tails),
                    "overlapping tuples collide in clumps, which TestU01's Poisson law leaves out");
  }
  return statistic;
}

}  // namespace rngaudit::battery::testu01
