#pragma once

#include <string>
#include <vector>

#include "battery/checks/seeding/lanes.hpp"

namespace rngaudit::battery {

// Tuples of lanes that are counted together. No lane is in two of them, so they are independent.
struct SiblingGroup {
  enum class Kind { kPairs, kProgression, kQuadruples, kFlips };

  Kind kind = Kind::kPairs;
  std::size_t arity = 2;
  std::string what;                // "consecutive seeds"; empty when there is one tuple.
  std::vector<std::size_t> lanes;  // Tuple after tuple.
};

// The groups in the rows at hand. A group keeps its place in the list for the whole run.
std::vector<SiblingGroup> sibling_groups(const Lanes& lanes);

}  // namespace rngaudit::battery
