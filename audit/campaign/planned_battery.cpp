#include "audit/campaign/planned_battery.hpp"

#include <algorithm>

#include "audit/campaign/hashes.hpp"
#include "audit/json/json.hpp"
#include "battery/config/battery_json.hpp"
#include "battery/config/battery_origin.hpp"
#include "support/embedded_file.hpp"

namespace rngaudit::audit {

std::span<const EmbeddedFile> first_release_batteries();

namespace {

// Manifests store it, so its definition must not change.
std::string battery_hash(const battery::Battery& battery) {
  Json json = battery::battery_to_json(battery);
  json.erase("description");
  return hash_of_text(to_text(json));
}

battery::BatteryDefaults first_release_defaults() {
  const Json json = parse_json(std::string(first_release_batteries().front().text));
  battery::BatteryDefaults defaults{.checks =
                                        battery::battery_from_json(json.at("defaults")).checks};
  for (const Json& each : json.at("builtins"))
    defaults.builtins.push_back(battery::battery_from_json(each));
  return defaults;
}

PlannedBattery plan_battery_with(const std::string& name_or_path,
                                 const battery::BatteryDefaults& defaults) {
  const battery::BatteryOrigin origin = battery::trace_battery(name_or_path, defaults);
  PlannedBattery planned{battery_hash(origin.battery), battery::runnable_battery(origin.battery)};
  for (const std::string& path : origin.files) planned.files[path] = hash_of_file(path);
  return planned;
}

}  // namespace

PlannedBattery plan_battery(const std::string& name_or_path) {
  return plan_battery_with(name_or_path, {});
}

std::optional<PlannedBattery> resume_battery(const std::string& name_or_path,
                                             const PlannedBattery& earlier) {
  const auto is_untouched = [](const auto& file) {
    return hash_of_file(file.first) == file.second;
  };
  if (earlier.resolved && std::ranges::all_of(earlier.files, is_untouched)) return earlier;
  // What is left is a manifest of 0.1.0, or an edit, which may be only of a comment. The hash tells
  // whether the name still gives the same battery, as that release read it or as this one does.
  try {
    PlannedBattery then = plan_battery_with(name_or_path, first_release_defaults());
    if (then.hash == earlier.hash) return then;
  } catch (const Error&) {
    // The file may name what that release did not have.
  }
  PlannedBattery now = plan_battery(name_or_path);
  if (now.hash != earlier.hash) return {};
  return now;
}

}  // namespace rngaudit::audit
