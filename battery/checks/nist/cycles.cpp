#include "battery/checks/nist/cycles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace rngaudit::battery::nist {
namespace {

// The standard asks for max(0.005 sqrt(n), 500) cycles, which is 500 for every length allowed.
constexpr double kLeastCycles = 500;

}  // namespace

Cycles find_cycles(const BitString& sequence) {
  Cycles cycles;
  std::array<std::size_t, 2 * Cycles::kFarthest + 1> visits{};
  const auto end_cycle = [&] {
    ++cycles.count;
    for (std::size_t i = 0; i < visits.size(); ++i) {
      cycles.states[i].visits += static_cast<double>(visits[i]);
      ++cycles.states[i]
            .cycles_by_visits[std::min(std::exchange(visits[i], 0), Cycles::kMostVisits)];
    }
  };
  int height = 0;
  for (std::size_t at = 0; at < sequence.size(); at += 64) {
    const int count = static_cast<int>(std::min<std::size_t>(64, sequence.size() - at));
    const std::uint64_t steps = sequence.field(at, count);
    if (std::abs(height) > Cycles::kFarthest + count) {
      height += 2 * std::popcount(steps) - count;
      continue;
    }
    for (int step = count - 1; step >= 0; --step) {
      height += 2 * static_cast<int>(steps >> step & 1) - 1;
      if (height == 0) {
        end_cycle();
      } else if (std::abs(height) <= Cycles::kFarthest) {
        ++visits[height + Cycles::kFarthest];
      }
    }
  }
  if (height != 0) end_cycle();
  if (cycles.count < kLeastCycles) {
    cycles.skip_reason = say("the standard needs a walk of {} cycles, and this one has {}",
                             disclosed(kLeastCycles), disclosed(cycles.count));
  }
  return cycles;
}

VisitLaw free_visit_law(int state) {
  const double chance = 0.5 / std::abs(state);
  return {chance, chance};
}

VisitLaw hurried_visit_law(int state, double cycles, double steps) {
  // With this drift a cycle lasts steps / cycles on average; the rest is the gambler's ruin.
  const double drift = std::min(0.5, cycles / (steps - cycles));
  const double odds = (1 + drift) / (1 - drift);
  const double span = std::pow(odds, std::abs(state));
  const double crossing = (odds - 1) / (span - 1);
  return {crossing / 2, (1 + drift) / 2 * crossing * span / odds};
}

}  // namespace rngaudit::battery::nist
