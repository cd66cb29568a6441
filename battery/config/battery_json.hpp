#pragma once

#include <nlohmann/json_fwd.hpp>

#include "battery/battery.hpp"

namespace rngaudit::battery {

// A resolved battery in the form of a battery file.
nlohmann::ordered_json battery_to_json(const Battery& battery);

// The inverse, for a saved result. It does not ask whether the tests still exist or what their
// defaults are now, so that results of any release open whole. Throws Error.
Battery battery_from_json(const nlohmann::ordered_json& json);

}  // namespace rngaudit::battery
