#pragma once

#include <vector>

#include "battery/battery.hpp"
#include "battery/check.hpp"
#include "engines/variates/law.hpp"

namespace rngaudit {

std::vector<CheckType> variate_check_types();

// What a battery needs besides its own checks, to judge a VariateSource of this law.
std::vector<CheckConfig> variate_checks_for(const Law& law);

}  // namespace rngaudit
