#pragma once

#include <array>
#include <cstdint>
#include <string>

#include "battery/checks/nist/bit_string.hpp"
#include "support/text.hpp"

namespace rngaudit::battery::nist {

// The walk that a sequence's bits make, cut into cycles wherever it is at zero.
struct Cycles {
  static constexpr int kFarthest = 9;            // The states that are watched, on either side.
  static constexpr std::size_t kMostVisits = 5;  // More share its class.

  struct State {
    double visits = 0;
    std::array<double, kMostVisits + 1> cycles_by_visits{};
  };

  const State& at(int state) const { return states[state + kFarthest]; }

  double count = 0;  // J, with the unfinished one at the end.
  std::array<State, 2 * kFarthest + 1> states{};
  Text skip_reason;  // Set when there are too few for the standard.
};

Cycles find_cycles(const BitString& sequence);

// How one cycle treats a state: whether it gets there, and whether a visit is its last.
struct VisitLaw {
  double reach;
  double leave;
};

// The standard's law, for a walk that may take for ever.
VisitLaw free_visit_law(int state);

// The law for a walk that fits `cycles` cycles into `steps` steps. To do so it must keep them
// short, as if it were drawn toward zero.
VisitLaw hurried_visit_law(int state, double cycles, double steps);

}  // namespace rngaudit::battery::nist
