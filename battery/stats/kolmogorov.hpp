#pragma once

#include <cstdint>

#include "battery/stats/tails.hpp"

namespace rngaudit::battery {

// The tails of the two-sided Kolmogorov-Smirnov distance of `count` continuous draws.
// Exact up to 1,000 draws; beyond, the limit with Vrbik's correction. Requires count > 0.
Tails kolmogorov_tails(std::uint64_t count, double distance);

}  // namespace rngaudit::battery
