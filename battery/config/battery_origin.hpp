#pragma once

#include <string>
#include <vector>

#include "battery/battery.hpp"

// For work that outlasts a release, and must keep the battery that it began with.
namespace rngaudit::battery {

// What a battery's name, a file's `extend` and a parameter left out stood for in one release.
struct BatteryDefaults {
  std::vector<Battery> builtins;
  std::vector<CheckConfig> checks;
};

struct BatteryOrigin {
  Battery battery;
  std::vector<std::string> files;  // Its file and those that it extends; none if it is built in.
};

// As load_battery, but what `earlier` holds takes the place of today's. Throws Error.
BatteryOrigin trace_battery(const std::string& name_or_path, const BatteryDefaults& earlier = {});

// A battery from battery_from_json, checked like a file and fit to run. A parameter that is newer
// than it gets its default, which must therefore keep a check as it was. Throws Error.
Battery runnable_battery(const Battery& stored);

}  // namespace rngaudit::battery
