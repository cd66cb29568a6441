#include "engines/numbers/real_lattice.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace rngaudit {
namespace {

// `values` are distinct.
bool lattice_fits(const RealLattice& lattice, const std::vector<double>& values, double tolerance) {
  const auto denominator = static_cast<double>(lattice.denominator);
  const double reach = denominator * tolerance;
  // Unrelated values fit with a chance of 2 * reach each, and some 2^15 lattices are tried.
  constexpr double kEvidenceBits = 64;
  if (denominator < 2 || reach > 0.45 ||
      -std::log2(2 * reach) * static_cast<double>(values.size() - 1) < kEvidenceBits) {
    return false;
  }
  // Large values tell neighbouring denominators apart soonest.
  return std::all_of(values.rbegin(), values.rend(), [&](double value) {
    const double position = value * denominator - (lattice.centred ? 0.5 : 0);
    return std::abs(position - std::rint(position)) <= reach;
  });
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

std::optional<RealLattice> find_real_lattice(std::span<const double> sample, double tolerance) {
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
  std::ranges::sort(denominators);
  for (const std::uint64_t denominator : denominators) {
    for (const bool centred : {false, true}) {
      if (lattice_fits({denominator, centred}, values, tolerance)) return {{denominator, centred}};
    }
  }
  return {};
}

}  // namespace rngaudit
