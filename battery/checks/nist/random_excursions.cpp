#include <fmt/format.h>

#include <array>

#include "battery/checks/nist/cycles.hpp"
#include "battery/checks/nist/registry.hpp"
#include "battery/checks/nist/sequence_check.hpp"

namespace rngaudit::battery::nist {
namespace {

constexpr std::array kExcursionStates{-4, -3, -2, -1, 1, 2, 3, 4};

std::vector<double> visit_chances(VisitLaw law) {
  std::vector<double> chances{1 - law.reach};
  double reached = law.reach;
  for (; chances.size() < Cycles::kMostVisits; reached *= 1 - law.leave) {
    chances.push_back(reached * law.leave);
  }
  chances.push_back(reached);
  return chances;
}

class RandomExcursions final : public SequenceCheck {
 public:
  RandomExcursions(const engines::Domain& domain, const Parameters& parameters)
      : SequenceCheck(domain, parameters) {
    for (const int state : kExcursionStates) {
      add_statistic(fmt::format("{:+}", state),
                    say("the number of visits to {:+} in each cycle of the walk", disclosed(state)),
                    true);
    }
  }

 private:
  std::vector<Outcome> examine(const BitString& sequence) override {
    const Cycles cycles = find_cycles(sequence);
    if (!cycles.skip_reason.empty()) {
      return std::vector(kExcursionStates.size(), Outcome{.skip_reason = cycles.skip_reason});
    }
    std::vector<Outcome> outcomes;
    for (const int state : kExcursionStates) {
      const auto& counts = cycles.at(state).cycles_by_visits;
      const VisitLaw law = hurried_visit_law(state, cycles.count, static_cast<double>(length()));
      outcomes.push_back(class_outcome({counts.begin(), counts.end()},
                                       visit_chances(free_visit_law(state)), visit_chances(law)));
    }
    return outcomes;
  }
};

}  // namespace

CheckType random_excursions_type() {
  return standard_test(
      "2.14",
      {.name = "nist-random-excursions",
       .summary = "Does each cycle of the bits' walk visit nearby states as it should?",
       .definition = "For each state from -4 to 4, chi-square on the number of visits between one "
                     "zero of the walk and the next. Needs 500 cycles, which about 62% of sound "
                     "sequences of 10^6 bits have.",
       .accuracy = "It ignores that the cycles must fit into the sequence. The verdict allows for "
                   "that, and merges rare classes.",
       .make = make_check<RandomExcursions>});
}

}  // namespace rngaudit::battery::nist
