#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <vector>

#include "battery/battery.hpp"

// The parts of a battery file. Each function throws Error for a value of the wrong form.
namespace rngaudit::battery::config {

using Json = nlohmann::ordered_json;

inline constexpr const char* kBatterySchema = "rngaudit-battery/1";

// `json` must be an object with no keys but `keys`.
void require_keys(const Json& json, const std::vector<std::string>& keys, const std::string& what);

std::string read_text(const Json& json, const std::string& what);

// A number of bytes, or a size such as "64M".
std::uint64_t read_size(const Json& json, const std::string& what);

// A size, or nothing for "unlimited".
std::optional<std::uint64_t> read_budget(const Json& json, const std::string& what);

Share read_share(const Json& json);

// All but their parameters.
Windows read_window_spacing(const Json& json);

// A value of the spec's type, within its bounds.
ParameterValue read_parameter(const Json& json, const ParameterSpec& spec);

// Sets `name` in each of `checks` that has such a parameter. At least one must.
void assign_parameter(const std::vector<CheckConfig*>& checks, const std::string& name,
                      const Json& value);

// Sets the battery's `schedule`, `sizing` or `total_bits`.
void assign_battery_key(Battery& battery, const std::string& key, const Json& value);

}  // namespace rngaudit::battery::config
