#pragma once

#include <map>
#include <optional>
#include <string>

#include "battery/battery.hpp"

// A campaign keeps the batteries that it began with, whatever later releases make of their names.
namespace rngaudit::audit {

struct PlannedBattery {
  std::string hash;  // Of the battery as it was first resolved.
  // The manifests of 0.1.0 hold the hash alone.
  std::optional<battery::Battery> resolved;
  std::map<std::string, std::string> files;  // The hash of its file, and of each that it extends.
};

// For a new campaign. Throws Error.
PlannedBattery plan_battery(const std::string& name_or_path);

// The battery of `earlier`, resolved; absent if the user has changed it in one of its files.
// Throws Error if they can no longer be read.
std::optional<PlannedBattery> resume_battery(const std::string& name_or_path,
                                             const PlannedBattery& earlier);

}  // namespace rngaudit::audit
