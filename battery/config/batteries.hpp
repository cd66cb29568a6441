#pragma once

#include <string>
#include <vector>

#include "battery/battery.hpp"

// Loading a battery, and changing it as flags ask.
namespace rngaudit::battery {

// The names of the batteries in configs/.
std::vector<std::string> builtin_battery_names();

// A built-in battery, or the user's JSON file. Throws Error.
Battery load_battery(const std::string& name_or_path);

// A check with its default parameters. Throws Error for an unknown test.
CheckConfig default_check(const std::string& test, const std::string& label = "");

// Applies "NAME=VALUE" to every check that has such a parameter, or "ID.NAME=VALUE" to the checks
// whose test or id is ID. If any check named in `only` takes it, the others are left alone, since
// their limits may differ. Throws Error.
void set_parameter(Battery& battery, const std::string& assignment,
                   const std::vector<std::string>& only = {});

// Keeps the checks whose test or id is in `names`. Throws Error for a name that matches none.
Battery select_checks(Battery battery, const std::vector<std::string>& names);

}  // namespace rngaudit::battery
