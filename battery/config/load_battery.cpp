#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "battery/config/batteries.hpp"
#include "battery/config/battery_json.hpp"
#include "battery/config/battery_origin.hpp"
#include "battery/config/json_fields.hpp"
#include "battery/config/select.hpp"
#include "input/text_file.hpp"
#include "support/embedded_file.hpp"
#include "support/error.hpp"
#include "support/suggest.hpp"

namespace rngaudit::battery {

std::span<const EmbeddedFile> battery_files();

namespace config {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMostExtensions = 16;
constexpr int kMostNesting = 16;
constexpr std::size_t kMostFileBytes = 4 << 20;
constexpr std::uint64_t kDefaultBudget = 256 << 20;

// One battery on its way through the files that it extends.
struct Loading {
  const BatteryDefaults& earlier;
  std::vector<std::string> files;
};

std::string read_battery_file(const fs::path& path) {
  try {
    return input::read_text_file(path, kMostFileBytes);
  } catch (const Error& error) {
    throw Error(fmt::format("it cannot be read: {}. Give a battery's JSON file.", error.what()));
  }
}

Json parse_battery_text(std::string_view text) {
  const auto limit_nesting = [](int depth, Json::parse_event_t, const Json&) {
    if (depth > kMostNesting) throw Error("it is nested too deeply. Give a battery's JSON file.");
    return true;
  };
  try {
    return Json::parse(text, limit_nesting, true, /*ignore_comments=*/true);
  } catch (const Json::exception& error) {
    // The library has the place and the cause only in its words, which start with its own code.
    const std::string_view message = error.what();
    throw Error(fmt::format("it is not valid JSON: {:.200}. Correct it and run again.",
                            message.substr(message.find("] ") + 2)));
  }
}

const Json& list_at(const Json& json, const char* key) {
  if (!json[key].is_array()) throw Error(fmt::format("'{}' must be a list, in brackets.", key));
  return json[key];
}

void assign_parameters(const std::vector<CheckConfig*>& checks, const Json& owner) {
  if (!owner.contains("parameters")) return;
  const Json& parameters = owner["parameters"];
  if (!parameters.is_object()) throw Error("'parameters' must be an object, in braces.");
  for (const auto& item : parameters.items()) assign_parameter(checks, item.key(), item.value());
}

// Without parameters of their own, the windows keep those that they have inherited.
void assign_windows(CheckConfig& check, const Json& json) {
  if (json == false) return check.windows.reset();
  Windows windows = read_window_spacing(json);
  if (json.contains("parameters")) {
    CheckConfig search = check;
    assign_parameters({&search}, json);
    for (const auto& item : json["parameters"].items()) {
      windows.parameters.values[item.key()] = search.parameters.values.at(item.key());
    }
  } else if (check.windows) {
    windows.parameters = check.windows->parameters;
  }
  check.windows = std::move(windows);
}

void assign_testu01_keys(CheckConfig& check, const Json& entry) {
  if (entry.contains("titles")) {
    check.titles.clear();
    for (const Json& title : list_at(entry, "titles"))
      check.titles.push_back(read_text(title, "titles"));
  }
  if (!entry.contains("block_bits")) return;
  const ParameterSpec spec{"block_bits", std::int64_t{0}, "", 0, 32};
  check.block_bits =
      static_cast<int>(std::get<std::int64_t>(read_parameter(entry["block_bits"], spec)));
}

// Changes the check that has the entry's id, or adds one. Returns the id.
std::string apply_check(Battery& battery, const Json& entry, const BatteryDefaults& earlier) {
  require_keys(entry, {"test", "label", "parameters", "share", "windows", "titles", "block_bits"},
               "a check");
  if (!entry.contains("test")) throw Error("a check has no 'test'. See 'rngaudit list tests'.");
  CheckConfig fresh = default_check(read_text(entry["test"], "test"),
                                    read_text(entry.value("label", Json("")), "label"));
  for (const CheckConfig& then : earlier.checks) {
    if (then.test == fresh.test) fresh.parameters = then.parameters;
  }
  if (fresh.label.find_first_of("/,= ") != std::string::npos) {
    throw Error(fmt::format("the label '{}' has a slash, comma, equals sign or space. Use dashes.",
                            fresh.label));
  }
  const auto found = std::ranges::find(battery.checks, fresh.id(), &CheckConfig::id);
  CheckConfig& check = found == battery.checks.end() ? battery.checks.emplace_back(fresh) : *found;
  try {
    assign_parameters({&check}, entry);
    assign_testu01_keys(check, entry);
    if (entry.contains("share")) check.share = read_share(entry["share"]);
    if (entry.contains("windows")) assign_windows(check, entry["windows"]);
  } catch (const Error& error) {
    throw Error(fmt::format("in the check '{}', {}", check.id(), error.what()));
  }
  return check.id();
}

void apply_checks(Battery& battery, const Json& json, const BatteryDefaults& earlier) {
  if (json.contains("drop")) {
    for (const Json& item : list_at(json, "drop")) {
      const std::string name = read_text(item, "drop");
      checks_named(battery, name);
      std::erase_if(battery.checks, [&](const CheckConfig& check) {
        return check.test == name || check.id() == name;
      });
    }
  }
  if (json.contains("checks")) {
    std::set<std::string> ids;
    for (const Json& entry : list_at(json, "checks")) {
      const std::string id = apply_check(battery, entry, earlier);
      if (ids.insert(id).second) continue;
      throw Error(fmt::format("the check '{}' is listed twice. Give each its own 'label'.", id));
    }
  }
  if (battery.checks.empty()) throw Error("it has no checks. Add 'checks', or 'extend' a battery.");
  assign_parameters(all_checks(battery), json);
}

// Names the file that holds the fault. The files that extend it pass it on as it is.
class BatteryFileError : public Error {
 public:
  using Error::Error;
};

Battery load(const std::string& name, const fs::path& folder, Loading& loading);

Battery resolve(const Json& json, const fs::path& path, Loading& loading) {
  require_keys(json,
               {"$schema", "schema", "name", "description", "extend", "budget", "endless_budget",
                "fixed", "schedule", "drop", "checks", "parameters", "sizing", "total_bits"},
               "the battery");
  if (json.contains("schema") && read_text(json["schema"], "schema") != kBatterySchema) {
    throw Error(fmt::format("its schema is not '{}'. Give a battery file, or upgrade rngaudit.",
                            kBatterySchema));
  }
  Battery battery{.budget_bytes = kDefaultBudget};
  if (json.contains("extend")) {
    battery = load(read_text(json["extend"], "extend"), path.parent_path(), loading);
  }
  battery.name = json.contains("name") ? read_text(json["name"], "name") : path.stem().string();
  battery.description = read_text(json.value("description", Json("")), "description");
  if (json.contains("budget")) {
    battery.budget_bytes = read_budget(json["budget"], "budget");
    battery.endless_budget_bytes.reset();
  }
  if (json.contains("endless_budget")) {
    battery.endless_budget_bytes = read_budget(json["endless_budget"], "endless_budget");
  }
  if (json.contains("fixed")) {
    if (!json["fixed"].is_boolean()) throw Error("'fixed' must be true or false.");
    battery.fixed = json["fixed"].get<bool>();
  }
  for (const char* key : {"schedule", "sizing", "total_bits"}) {
    if (json.contains(key)) assign_battery_key(battery, key, json[key]);
  }
  battery.fixed = battery.fixed || battery.in_turn;
  apply_checks(battery, json, loading.earlier);
  return battery;
}

Battery load(const std::string& name, const fs::path& folder, Loading& loading) {
  for (const Battery& then : loading.earlier.builtins) {
    if (then.name == name) return then;
  }
  for (const EmbeddedFile& file : battery_files()) {
    if (file.name == name + ".json") return resolve(parse_battery_text(file.text), name, loading);
  }
  const fs::path path = folder / name;
  if (std::error_code error; !fs::exists(path, error)) {
    throw Error(
        fmt::format("'{}' is neither a battery nor a file. {} See 'rngaudit list batteries'.",
                    path.string(), suggest_nearest(name, builtin_battery_names())));
  }
  if (loading.files.size() > kMostExtensions) {
    throw Error("the files extend each other. Remove one 'extend'.");
  }
  loading.files.push_back(path);
  try {
    return resolve(parse_battery_text(read_battery_file(path)), path, loading);
  } catch (const BatteryFileError&) {
    throw;
  } catch (const Error& error) {
    throw BatteryFileError(fmt::format("battery file '{}': {}", path.string(), error.what()));
  }
}

}  // namespace
}  // namespace config

std::vector<std::string> builtin_battery_names() {
  std::vector<std::string> names;
  for (const EmbeddedFile& file : battery_files()) {
    names.emplace_back(file.name.substr(0, file.name.rfind('.')));
  }
  return names;
}

Battery load_battery(const std::string& name_or_path) {
  return trace_battery(name_or_path).battery;
}

BatteryOrigin trace_battery(const std::string& name_or_path, const BatteryDefaults& earlier) {
  config::Loading loading{earlier};
  Battery battery = config::load(name_or_path, {}, loading);
  return {std::move(battery), std::move(loading.files)};
}

Battery runnable_battery(const Battery& stored) {
  const BatteryDefaults todays;
  config::Loading loading{todays};
  return config::resolve(battery_to_json(stored), {}, loading);
}

}  // namespace rngaudit::battery
