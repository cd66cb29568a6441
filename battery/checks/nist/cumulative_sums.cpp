#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "battery/checks/nist/registry.hpp"
#include "battery/checks/nist/sequence_check.hpp"
#include "battery/stats/distributions.hpp"

namespace rngaudit::battery::nist {
namespace {

struct Climb {
  std::int64_t end = 0;
  std::int64_t highest = 0;
  std::int64_t lowest = 0;

  constexpr void step(std::uint64_t bit) {
    end += bit != 0 ? 1 : -1;
    highest = std::max(highest, end);
    lowest = std::min(lowest, end);
  }
};

constexpr auto kByteClimbs = [] {
  std::array<Climb, 256> climbs{};
  for (std::size_t byte = 0; byte < climbs.size(); ++byte) {
    for (int bit = 7; bit >= 0; --bit) climbs[byte].step(byte >> bit & 1);
  }
  return climbs;
}();

Climb climb_of(const BitString& sequence) {
  Climb climb;
  std::size_t at = 0;
  for (; at + 64 <= sequence.size(); at += 64) {
    const std::uint64_t word = sequence.window(at);
    for (int shift = 56; shift >= 0; shift -= 8) {
      const Climb& byte = kByteClimbs[word >> shift & 255];
      climb.highest = std::max(climb.highest, climb.end + byte.highest);
      climb.lowest = std::min(climb.lowest, climb.end + byte.lowest);
      climb.end += byte.end;
    }
  }
  for (; at < sequence.size(); ++at) climb.step(sequence.field(at, 1));
  return climb;
}

// The standard's series, whose limits are rounded toward zero as in NIST's program.
double published_reach_p(std::int64_t steps, std::int64_t reach) {
  const double z = static_cast<double>(reach) / std::sqrt(static_cast<double>(steps));
  const auto band = [z](std::int64_t from) {
    const double start = static_cast<double>(from) * z;
    return (std::erf((start + 2 * z) / std::numbers::sqrt2) -
            std::erf(start / std::numbers::sqrt2)) /
           2;
  };
  // Bands that are more than 40 standard deviations out add nothing.
  const std::int64_t ratio = std::min(steps / reach, static_cast<std::int64_t>(40 / z) + 4);
  double p = 1;
  for (std::int64_t k = (1 - ratio) / 4; k <= (ratio - 1) / 4; ++k) p -= band(4 * k - 1);
  for (std::int64_t k = (-3 - ratio) / 4; k <= (ratio - 1) / 4; ++k) p += band(4 * k + 1);
  return std::clamp(p, 0.0, 1.0);
}

// ln of the chance that the walk never reaches +-wall, from the eigenvalues of its steps.
// Requires 2 <= wall <= 2 sqrt(steps) + 1, so that few of them matter.
double log_stays_within(std::int64_t steps, std::int64_t wall) {
  const auto count = static_cast<double>(steps);
  const double unit = std::numbers::pi / (2 * static_cast<double>(wall));
  const double log_first = count * std::log(std::cos(unit));
  double sum = 0;
  for (int odd = 1; odd < std::min<std::int64_t>(wall, 32); odd += 2) {
    // Each eigenvalue has a negative twin.
    const double twin = (steps + wall) % 2 == 0 ? -1 : 1;
    const double tangent = std::tan(odd * unit / 2);
    sum += (odd % 4 == 1 ? 1 : -1) * (1 / tangent + twin * tangent) *
           std::exp(count * std::log(std::cos(odd * unit)) - log_first);
  }
  return std::min(0.0, log_first + std::log(sum / static_cast<double>(wall)));
}

Tails reach_tails(std::int64_t steps, std::int64_t reach) {
  if (reach * reach > 4 * steps) {
    // By reflection, each wall is reached at most twice as often as the walk ends at or past it.
    const auto ups = static_cast<std::uint64_t>(steps + reach + 1) / 2;
    return {log_worst_of(4, binomial_tails(steps, 0.5, ups).log_right), 0};
  }
  return {reach == 1 ? 0 : std::log(-std::expm1(log_stays_within(steps, reach))),
          log_stays_within(steps, reach + 1)};
}

class CumulativeSums final : public SequenceCheck {
 public:
  CumulativeSums(const engines::Domain& domain, const Parameters& parameters)
      : SequenceCheck(domain, parameters) {
    add_statistic("forward", "the greatest lead of ones or zeros, counted from the start,");
    add_statistic("reverse", "the greatest lead of ones or zeros, counted from the end,");
  }

 private:
  std::vector<Outcome> examine(const BitString& sequence) override {
    const Climb climb = climb_of(sequence);
    return {outcome(std::max(climb.highest, -climb.lowest)),
            outcome(std::max(climb.highest - climb.end, climb.end - climb.lowest))};
  }

  Outcome outcome(std::int64_t reach) const {
    const auto steps = static_cast<std::int64_t>(length());
    return {static_cast<double>(reach), published_reach_p(steps, reach), reach_tails(steps, reach)};
  }
};

}  // namespace

CheckType cumulative_sums_type() {
  return standard_test(
      "2.13",
      {.name = "nist-cumulative-sums",
       .summary = "Does the lead of ones over zeros stray as far as it should?",
       .definition = "The greatest distance from zero of the walk that the bits make, from the "
                     "first bit forward and from the last in reverse.",
       .accuracy = "The verdict uses the exact distribution up to twice the root of the length, "
                   "and the reflection bound beyond.",
       .make = make_check<CumulativeSums>});
}

}  // namespace rngaudit::battery::nist
