#include "battery/config/select.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "battery/config/batteries.hpp"
#include "battery/config/json_fields.hpp"
#include "battery/config/registry.hpp"
#include "battery/config/sizing.hpp"
#include "support/error.hpp"
#include "support/suggest.hpp"

namespace rngaudit::battery {
namespace {

// The number of a check in the battery that it reproduces, or "". A test that runs for several
// block widths has its number before a dash. SmallCrush and NIST have no titles, and count from 1.
std::string number_of(const Battery& battery, const CheckConfig& check) {
  if (!check.titles.empty()) return check.label.substr(0, check.label.find('-'));
  return battery.fixed ? std::to_string(&check - battery.checks.data() + 1) : "";
}

// Requires that `check` is an element of the battery's checks.
bool is_named(const Battery& battery, const CheckConfig& check,
              const std::vector<std::string>& names) {
  const auto is_listed = [&](const std::string& name) {
    return !name.empty() && std::ranges::count(names, name) > 0;
  };
  return is_listed(check.test) || is_listed(check.id()) || is_listed(number_of(battery, check)) ||
         (!check.titles.empty() && is_listed(check.label));
}

}  // namespace

namespace config {

std::vector<CheckConfig*> all_checks(Battery& battery) {
  std::vector<CheckConfig*> checks;
  checks.reserve(battery.checks.size());
  for (CheckConfig& check : battery.checks) checks.push_back(&check);
  return checks;
}

std::vector<CheckConfig*> checks_named(Battery& battery, const std::string& name) {
  std::vector<CheckConfig*> checks = all_checks(battery);
  std::erase_if(checks,
                [&](const CheckConfig* check) { return !is_named(battery, *check, {name}); });
  if (!checks.empty()) return checks;
  if (find_check_type(name) != nullptr) {
    throw Error(fmt::format(
        "the battery '{}' has no test '{}'. 'rngaudit explain {}' names the batteries that do.",
        battery.name, name, name));
  }
  const std::string last = number_of(battery, battery.checks.back());
  if (!last.empty() && name.find_first_not_of("0123456789") == name.npos) {
    throw Error(fmt::format("the battery '{}' has no test number {}. Its last is {}.", battery.name,
                            name, last));
  }
  std::vector<std::string> names;
  for (const CheckConfig& check : battery.checks) {
    names.insert(names.end(), {check.test, check.id()});
  }
  throw Error(fmt::format("unknown test '{}' in the battery '{}'. {}", name, battery.name,
                          suggest_nearest(name, names)));
}

}  // namespace config

CheckConfig default_check(const std::string& test, const std::string& label) {
  const CheckType* type = find_check_type(test);
  if (type == nullptr) {
    std::vector<std::string> names;
    for (const CheckType& known : check_types()) names.push_back(known.name);
    throw Error(fmt::format("unknown test '{}'. {} See 'rngaudit list tests'.", test,
                            suggest_nearest(test, names)));
  }
  CheckConfig check{.test = test, .label = label};
  for (const ParameterSpec& spec : type->parameters) {
    check.parameters.values[spec.name] = spec.default_value;
  }
  return check;
}

void set_parameter(Battery& battery, const std::string& assignment,
                   const std::vector<std::string>& only) {
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos) {
    throw Error(fmt::format("'{}' sets nothing. Write NAME=VALUE or TEST.NAME=VALUE.", assignment));
  }
  const std::string target = assignment.substr(0, equals);
  const std::string text = assignment.substr(equals + 1);
  // Anything but numbers with commas between them is a string.
  config::Json value = text;
  if (text.find_first_not_of("0123456789+-.eE, ") == std::string::npos) {
    const config::Json list = config::Json::parse("[" + text + "]", nullptr, false);
    if (!list.is_discarded()) value = list.size() == 1 ? list[0] : list;
  }
  if (target == "schedule" || (target == "total_bits" && !battery.sizing.empty())) {
    return config::assign_battery_key(battery, target, value);
  }
  const std::size_t dot = target.rfind('.');
  const bool is_for_all = dot == std::string::npos;
  const std::string name = is_for_all ? target : target.substr(dot + 1);
  if (!battery.sizing.empty() && follows_from_total_bits(name)) {
    throw Error(fmt::format("in '{}', {} follows from the number of bits. Set total_bits instead.",
                            battery.name, name));
  }
  const auto checks = is_for_all ? config::all_checks(battery)
                                 : config::checks_named(battery, target.substr(0, dot));
  auto chosen = checks;
  std::erase_if(chosen, [&](const CheckConfig* check) {
    return !is_named(battery, *check, only) || !check->parameters.values.contains(name);
  });
  config::assign_parameter(chosen.empty() ? checks : chosen, name, value);
}

Battery select_checks(Battery battery, const std::vector<std::string>& names) {
  for (const std::string& name : names) config::checks_named(battery, name);
  std::vector<CheckConfig> chosen;
  for (const CheckConfig& check : battery.checks) {
    if (is_named(battery, check, names)) chosen.push_back(check);
  }
  battery.checks = std::move(chosen);
  return battery;
}

}  // namespace rngaudit::battery
