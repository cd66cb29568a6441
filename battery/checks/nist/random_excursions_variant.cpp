#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "battery/checks/nist/cycles.hpp"
#include "battery/checks/nist/registry.hpp"
#include "battery/checks/nist/sequence_check.hpp"
#include "battery/stats/distributions.hpp"

namespace rngaudit::battery::nist {
namespace {

// In standard deviations: for the skew that the deviate leaves, and for the unfinished cycle.
constexpr double kVisitAllowance = 0.25;

// The normal deviate that has the same Chernoff bound as `visits` in `cycles` cycles.
double visits_deviate(double visits, double cycles, VisitLaw law) {
  const double miss = 1 - law.reach;
  const double stay = 1 - law.leave;
  if (visits == 0) return std::sqrt(-2 * cycles * std::log(miss));
  // A cycle's visits have the generating function (miss - slope w) / (1 - stay w), and the best w
  // solves a quadratic.
  const double slope = miss - law.leave;
  const double middle = miss * stay + slope + law.reach * law.leave * cycles / visits;
  const double w = 2 * miss / (middle + std::sqrt(middle * middle - 4 * stay * slope * miss));
  const double exponent =
      visits * std::log(w) - cycles * std::log((miss - slope * w) / (1 - stay * w));
  return std::sqrt(2 * std::max(0.0, exponent));
}

class RandomExcursionsVariant final : public SequenceCheck {
 public:
  RandomExcursionsVariant(const engines::Domain& domain, const Parameters& parameters)
      : SequenceCheck(domain, parameters) {
    for (int state = -Cycles::kFarthest; state <= Cycles::kFarthest; ++state) {
      if (state == 0) continue;
      states_.push_back(state);
      add_statistic(fmt::format("{:+}", state),
                    say("the number of the walk's visits to {:+}", disclosed(state)), true);
    }
  }

 private:
  std::vector<Outcome> examine(const BitString& sequence) override {
    const Cycles cycles = find_cycles(sequence);
    if (!cycles.skip_reason.empty()) {
      return std::vector(states_.size(), Outcome{.skip_reason = cycles.skip_reason});
    }
    std::vector<Outcome> outcomes;
    for (const int state : states_) {
      const double visits = cycles.at(state).visits;
      const double variance = cycles.count * (4 * std::abs(state) - 2);
      const VisitLaw law = hurried_visit_law(state, cycles.count, static_cast<double>(length()));
      const double z = visits_deviate(visits, cycles.count, law) - kVisitAllowance;
      outcomes.push_back({visits,
                          normal_p((visits - cycles.count) / std::sqrt(variance)),
                          {log_worst_of(2, log_normal_tail(z))}});
    }
    return outcomes;
  }

  std::vector<int> states_;
};

}  // namespace

CheckType random_excursions_variant_type() {
  return standard_test(
      "2.15",
      {.name = "nist-random-excursions-variant",
       .summary = "Does the bits' walk visit nearby states as often as it visits zero?",
       .definition =
           "For each state from -9 to 9, the number of visits, against the number of "
           "cycles. Needs 500 cycles, which about 62% of sound sequences of 10^6 bits have.",
       .accuracy = "It takes a skewed count for normal. The verdict uses a saddlepoint tail, and "
                   "allows for the cycles having to fit into the sequence.",
       .make = make_check<RandomExcursionsVariant>});
}

}  // namespace rngaudit::battery::nist
