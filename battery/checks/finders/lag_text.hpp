#pragma once

#include <span>
#include <string>

#include "battery/checks/finders/lag_search.hpp"
#include "battery/checks/finders/low_bits.hpp"

namespace rngaudit::battery {

// An equation between the x[n], and what x is where that is not simply the user's value.
struct LagText {
  Text equation;
  Text meaning;  // " (x is a value less 1)", or "".
};

// For an equation between the parts that a finder reads.
Text meaning_of_x(const LowBits& part);

// The search sees only fractions of the range. This puts its relation in whole numbers, so that it
// holds for values[n] at each of `places`, which must not be empty.
LagText describe_lags(const LagRelation& relation, const LowBits& part,
                      std::span<const std::uint64_t> values, std::span<const std::size_t> places);

}  // namespace rngaudit::battery
