#pragma once

#include <cstdint>

#include "battery/stats/tails.hpp"

namespace rngaudit::battery {

// The mean number of balls that land in a cell that is already taken.
double expected_collisions(double balls, double cells);

// The collisions are a sum of independent coins, so a Poisson law with their exact mean has wider
// tails. Once most cells are taken, the empty ones are counted, which is sharper.
// Requires 0 <= balls - collisions <= cells.
Tails collision_tails(std::uint64_t balls, double cells, std::uint64_t collisions);

}  // namespace rngaudit::battery
