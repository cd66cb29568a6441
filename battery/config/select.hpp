#pragma once

#include <string>
#include <vector>

#include "battery/battery.hpp"

namespace rngaudit::battery::config {

// The checks whose test or id is `name`. Throws Error when there is none.
std::vector<CheckConfig*> checks_named(Battery& battery, const std::string& name);

std::vector<CheckConfig*> all_checks(Battery& battery);

}  // namespace rngaudit::battery::config
