#include "engines/numbers/real_lattice.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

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

// `values` are distinct.
bool lattice_fits(const RealLattice& lattice, const std::vector<double>& values, double tolerance,
                  std::uint64_t printed_steps) {
  const auto denominator = static_cast<double>(lattice.denominator);
  const double reach = denominator * tolerance;
  if (denominator < 2 || reach > 0.45) return false;
  // Large values tell neighbouring denominators apart soonest.
  const bool fits = std::all_of(values.rbegin(), values.rend(), [&](double value) {
    const double position = value * denominator - (lattice.centred ? 0.5 : 0);
    return std::abs(position - std::rint(position)) <= reach;
  });
  // Up to 2^18 lattices are tried.
  constexpr double kEvidenceBits = 64;
  return fits && -std::log2(chance_of_fitting(lattice, reach, printed_steps)) *
                         static_cast<double>(values.size() - 1) >=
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
  return static_cast<std::uint64_t>(std::rint(1 / step));
}

}  // namespace

std::optional<RealLattice> find_real_lattice(std::span<const double> sample, double tolerance,
                                             std::uint64_t printed_steps) {
  std::vector<double> values(sample.begin(), sample.end());
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  if (values.size() < 2) return {};

  // Any divisor shows in the least distances, once the sample is near its square root in size.
  // Smaller samples still show the usual ones: powers of two, and moduli just below them.
  constexpr int kMostSteps = 256;
  std::vector<std::uint64_t> denominators;
  const std::vector<double> ladder = distance_ladder(values);
  for (int steps = 1; steps <= kMostSteps; ++steps) {
    if (const auto found = climb_ladder(ladder, steps, tolerance)) denominators.push_back(*found);
  }
  for (int bits = 1; bits <= 50; ++bits) {
    const std::int64_t power = std::int64_t{1} << bits;
    for (std::int64_t less = -1; less <= (bits > 40 ? 0 : 256) && less <= power / 2; ++less) {
      if (bits <= 40 || less == 0) denominators.push_back(power - less);
    }
  }
  // Distances are too rough for a lattice near the printed grid. If that is small, all are tried.
  constexpr std::uint64_t kSmallGrid = 100000;
  for (std::uint64_t steps = printed_steps / 8;
       printed_steps <= kSmallGrid && steps < printed_steps; ++steps) {
    denominators.push_back(steps);
  }
  std::ranges::sort(denominators);
  for (const std::uint64_t denominator : denominators) {
    for (const bool centred : {false, true}) {
      if (lattice_fits({denominator, centred}, values, tolerance, printed_steps))
        return {{denominator, centred}};
    }
  }
  return {};
}

}  // namespace rngaudit::engines
