#include "engines/numbers/real_lattice.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "support/int128.hpp"

namespace rngaudit::engines {
namespace {

// The chance that a value with no lattice behind it lies within `reach` steps of this one. Printed
// values take only a few positions between its points: every multiple of 1/1000 is within 0.4 steps
// of a multiple of 1/800.
double chance_of_fitting(const RealLattice& lattice, double reach, std::uint64_t printed_steps) {
  if (printed_steps == 0) return 2 * reach;
  const std::uint64_t positions = printed_steps / std::gcd(printed_steps, lattice.denominator);
  const auto count = static_cast<double>(positions);
  const double each_side = reach * count + 1e-6;
  const bool between = lattice.centred && positions % 2 == 1;
  const double fitting = between ? 2 * std::floor(each_side + 0.5) : 2 * std::floor(each_side) + 1;
  return std::max(2 * reach, fitting / count);
}

// `values` are the distinct ones of a sample of `count`.
bool lattice_fits(const RealLattice& lattice, const std::vector<double>& values, std::size_t count,
                  double tolerance, std::uint64_t printed_steps) {
  const auto denominator = static_cast<double>(lattice.denominator);
  const double reach = denominator * tolerance;
  if (denominator < 2 || reach > 0.45) return false;
  // Large values tell neighbouring denominators apart soonest.
  const bool fits = std::all_of(values.rbegin(), values.rend(), [&](double value) {
    const double half = lattice.centred ? 0.5 : 0;
    // Near 2^51, a rounded product would be off by as much as the reach.
    return std::abs(std::fma(value, denominator, -std::rint(value * denominator - half) - half)) <=
           reach;
  });
  // Up to 2^18 lattices are tried.
  constexpr double kEvidenceBits = 64;
  return fits && -std::log2(chance_of_fitting(lattice, reach, printed_steps)) *
                         static_cast<double>(count - 1) >=
                     kEvidenceBits;
}

// Distances between values, from the least up to the whole span, each not far above the last.
std::vector<double> distance_ladder(const std::vector<double>& values) {
  std::vector<double> distances;
  for (std::size_t i = 1; i < values.size(); ++i) {
    distances.push_back(values[i] - values[i - 1]);
    distances.push_back(values[i] - values[0]);
  }
  std::ranges::sort(distances);
  std::vector<double> ladder;
  for (const double distance : distances) {
    if (ladder.empty() || distance > 1.25 * ladder.back()) ladder.push_back(distance);
  }
  ladder.push_back(distances.back());
  return ladder;
}

// If the least distance is `steps` steps, each longer one gives the step more precisely.
std::optional<std::uint64_t> climb_ladder(const std::vector<double>& ladder, int steps,
                                          double tolerance) {
  double step = ladder[0] / steps;
  double error = 2 * tolerance / steps;
  for (const double distance : ladder) {
    const double count = std::rint(distance / step);
    const double slack = count * error + 2 * tolerance;
    if (slack >= step / 2 || std::abs(distance - count * step) > slack) return {};
    step = distance / count;
    error = 2 * tolerance / count;
  }
  if (step < 0x1p-53) return {};
  return static_cast<std::uint64_t>(std::rint(1 / step));
}

// In rising order.
std::vector<std::uint64_t> likely_denominators(const std::vector<double>& ladder, double tolerance,
                                               std::uint64_t printed_steps) {
  // Any divisor shows in the least distances, once the sample is near its square root in size.
  // Smaller samples still show the usual ones: powers of two, and moduli just below them.
  constexpr int kMostSteps = 256;
  std::vector<std::uint64_t> denominators;
  for (int steps = 1; steps <= kMostSteps; ++steps) {
    if (const auto found = climb_ladder(ladder, steps, tolerance)) denominators.push_back(*found);
  }
  for (int bits = 1; bits <= 51; ++bits) {
    const std::int64_t power = std::int64_t{1} << bits;
    for (std::int64_t less = -1; less <= 256 && less <= power / 2; ++less)
      denominators.push_back(power - less);
  }
  // Distances are too rough for a lattice near the printed grid. If that is small, all are tried.
  constexpr std::uint64_t kSmallGrid = 100000;
  for (std::uint64_t steps = printed_steps / 8;
       printed_steps <= kSmallGrid && steps < printed_steps; ++steps) {
    denominators.push_back(steps);
  }
  std::ranges::sort(denominators);
  return denominators;
}

// With r = divisor / printed_steps, the printed value j stands for the integers from (j - 1/2) r to
// (j + 1/2) r. That is floor(r) of them, or one more where frac((j + 1/2) r) < frac(r). This is the
// log of the odds for that pattern, against even chances. Under even chances it exceeds t with a
// chance below e^-t. Only `effect` of the pattern is assumed to have survived other roundings.
double log_odds_of_divisor(std::span<const std::uint64_t> printed, std::uint64_t printed_steps,
                           std::uint64_t divisor, double effect) {
  const auto fraction_of = [&](std::uint64_t whole) {
    return static_cast<std::uint64_t>((Uint128{divisor % whole} << 64) / whole);
  };
  const std::uint64_t fraction = fraction_of(printed_steps);
  const std::uint64_t half = fraction_of(2 * printed_steps);
  const auto is_heavy = [&](std::uint64_t step) { return step * fraction + half < fraction; };
  const double ratio = static_cast<double>(divisor) / static_cast<double>(printed_steps);
  double mean = ratio;
  // The ends of the interval are left out, which in a small grid shifts the mean.
  if (constexpr std::uint64_t kSmallGrid = 1 << 17; printed_steps <= kSmallGrid) {
    const auto [least, most] = std::ranges::minmax(printed);
    std::size_t heavy_steps = 0;
    for (std::uint64_t step = least; step <= most; ++step) heavy_steps += is_heavy(step) ? 1 : 0;
    if (heavy_steps == 0) return 0;
    mean = std::floor(ratio) +
           static_cast<double>(heavy_steps) / static_cast<double>(most - least + 1);
  }
  const std::size_t heavy = std::ranges::count_if(printed, is_heavy);
  const auto log_odds = [&](double integers) { return std::log1p(effect * (integers / mean - 1)); };
  return static_cast<double>(heavy) * log_odds(std::floor(ratio) + 1) +
         static_cast<double>(printed.size() - heavy) * log_odds(std::floor(ratio));
}

}  // namespace

std::optional<RealLattice> find_real_lattice(std::span<const double> sample,
                                             std::span<const double> tolerances,
                                             std::uint64_t printed_steps) {
  std::vector<double> values(sample.begin(), sample.end());
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  if (values.size() < 2) return {};
  const std::vector<double> ladder = distance_ladder(values);
  // Under too tight a tolerance, the errors of printing can make a finer lattice fit.
  std::optional<RealLattice> coarsest;
  for (const double tolerance : tolerances) {
    for (const std::uint64_t denominator : likely_denominators(ladder, tolerance, printed_steps)) {
      for (const bool centred : {false, true}) {
        if (coarsest && denominator >= coarsest->denominator) break;
        if (lattice_fits({denominator, centred}, values, sample.size(), tolerance, printed_steps))
          coarsest = {denominator, centred};
      }
    }
  }
  return coarsest;
}

std::optional<std::uint64_t> find_hidden_divisor(std::span<const std::uint64_t> printed,
                                                 std::uint64_t printed_steps) {
  std::optional<std::uint64_t> best;
  double best_log_odds = 7;
  for (int bits = 3; bits <= 53; ++bits) {
    const std::uint64_t power = std::uint64_t{1} << bits;
    if (power < printed_steps - printed_steps / 8 || power / 128 > printed_steps) continue;
    // Rounding to a float blurs the pattern of a float's own bits.
    const double effect = bits == 23 || bits == 24 ? 0.5 : 0.99;
    for (const std::uint64_t divisor : {power, power - 1}) {
      const double log_odds = log_odds_of_divisor(printed, printed_steps, divisor, effect);
      if (log_odds <= best_log_odds) continue;
      best_log_odds = log_odds;
      best = divisor;
    }
  }
  return best;
}

}  // namespace rngaudit::engines
