#include "battery/config/battery_json.hpp"

#include "battery/config/json_fields.hpp"
#include "support/error.hpp"

namespace rngaudit::battery {
namespace {

config::Json size_to_json(std::uint64_t bytes) {
  if (bytes <= std::uint64_t{1} << 53) return bytes;
  return std::to_string(bytes);
}

config::Json parameters_to_json(const Parameters& parameters) {
  config::Json json = config::Json::object();
  for (const auto& entry : parameters.values) {
    std::visit([&](const auto& value) { json[entry.first] = value; }, entry.second);
  }
  return json;
}

config::Json check_to_json(const CheckConfig& check) {
  config::Json json = {{"test", check.test}};
  if (!check.label.empty()) json["label"] = check.label;
  json["parameters"] = parameters_to_json(check.parameters);
  if (!check.titles.empty()) json["titles"] = check.titles;
  if (check.block_bits != 0) json["block_bits"] = check.block_bits;
  if (check.share != Share{}) {
    json["share"] = {{"whole", size_to_json(check.share.whole_bytes)},
                     {"one_in", check.share.one_in}};
    if (check.share.spread) json["share"]["spread"] = true;
  }
  if (check.windows) {
    json["windows"] = {{"every", size_to_json(check.windows->every_bytes)},
                       {"one_in", check.windows->one_in},
                       {"parameters", parameters_to_json(check.windows->parameters)}};
  }
  return json;
}

ParameterValue stored_parameter(const config::Json& json) {
  if (json.is_number_integer()) return json.get<std::int64_t>();
  if (json.is_number()) return json.get<double>();
  if (json.is_string()) return json.get<std::string>();
  return json.get<IntegerList>();
}

Parameters stored_parameters(const config::Json& owner) {
  Parameters parameters;
  const config::Json json = owner.value("parameters", config::Json::object());
  for (const auto& item : json.items()) {
    parameters.values[item.key()] = stored_parameter(item.value());
  }
  return parameters;
}

CheckConfig stored_check(const config::Json& json) {
  CheckConfig check{.test = json.at("test").get<std::string>(), .label = json.value("label", "")};
  check.parameters = stored_parameters(json);
  check.titles = json.value("titles", check.titles);
  check.block_bits = json.value("block_bits", 0);
  if (json.contains("share")) check.share = config::read_share(json["share"]);
  if (json.contains("windows")) {
    check.windows = config::read_window_spacing(json["windows"]);
    check.windows->parameters = stored_parameters(json["windows"]);
  }
  return check;
}

}  // namespace

config::Json battery_to_json(const Battery& battery) {
  config::Json json = {{"schema", config::kBatterySchema},
                       {"name", battery.name},
                       {"description", battery.description},
                       {"budget", "unlimited"}};
  if (battery.budget_bytes) json["budget"] = size_to_json(*battery.budget_bytes);
  if (battery.endless_budget_bytes) {
    json["endless_budget"] = size_to_json(*battery.endless_budget_bytes);
  }
  json["fixed"] = battery.fixed;
  if (battery.in_turn) json["schedule"] = "in-turn";
  if (!battery.sizing.empty()) json["sizing"] = battery.sizing;
  if (battery.total_bits) json["total_bits"] = *battery.total_bits;
  json["checks"] = config::Json::array();
  for (const CheckConfig& check : battery.checks) json["checks"].push_back(check_to_json(check));
  return json;
}

Battery battery_from_json(const config::Json& json) {
  try {
    Battery battery{.name = json.at("name").get<std::string>(),
                    .description = json.value("description", ""),
                    .fixed = json.value("fixed", false),
                    .in_turn = json.value("schedule", "") == "in-turn"};
    battery.sizing = json.value("sizing", "");
    if (json.contains("total_bits")) battery.total_bits = json["total_bits"].get<std::uint64_t>();
    if (json.contains("budget")) {
      battery.budget_bytes = config::read_budget(json["budget"], "budget");
    }
    if (json.contains("endless_budget")) {
      battery.endless_budget_bytes = config::read_budget(json["endless_budget"], "endless_budget");
    }
    for (const config::Json& check : json.value("checks", config::Json::array())) {
      battery.checks.push_back(stored_check(check));
    }
    return battery;
  } catch (const config::Json::exception& error) {
    throw Error(std::string("its battery is damaged: ") + error.what());
  }
}

}  // namespace rngaudit::battery
