#pragma once

#include <cstdint>

namespace rngaudit::engines {

// A place in a law: the chance at or below it, and the chance above. They add up to 1, and both are
// kept so that each tail is precise however far out it is.
struct Split {
  double below = 0;
  double above = 1;

  static constexpr Split lower(double chance) { return {chance, 1 - chance}; }
  static constexpr Split upper(double chance) { return {1 - chance, chance}; }
};

// The chance between two places. Requires that `from` is not above `to`.
constexpr double chance_between(const Split& from, const Split& to) {
  const double chance = from.below < 0.5 ? to.below - from.below : from.above - to.above;
  return chance > 0 ? chance : 0;
}

// A number from an input that is said to follow a law.
struct Variate {
  double value = 0;
  // For a sound sampler, rank.below is uniform on (0, 1), even if the value is discrete or rounded.
  Split rank;
  std::uint64_t place = 0;  // Its line in a text, or else its position; from 1.
  bool place_is_line = false;
  bool possible = true;  // Whether the law can give this value at all.
  float chance = 0;      // Of this very value, as it is rounded; 0 where that is below about 1e-5.
};

}  // namespace rngaudit::engines
