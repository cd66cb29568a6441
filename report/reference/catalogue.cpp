#include "report/reference/catalogue.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "battery/battery.hpp"
#include "battery/config/batteries.hpp"
#include "battery/config/registry.hpp"
#include "battery/run/data_need.hpp"
#include "engines/builtin/registry.hpp"
#include "support/error.hpp"
#include "support/phrases.hpp"
#include "support/suggest.hpp"
#include "support/units.hpp"

namespace rngaudit::report {
namespace {

std::string parameter_text(const battery::ParameterValue& value) {
  if (const auto* list = std::get_if<battery::IntegerList>(&value))
    return fmt::format("{}", fmt::join(*list, ","));
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  if (const auto* real = std::get_if<double>(&value)) return fmt::format("{}", *real);
  return std::to_string(std::get<std::int64_t>(value));
}

std::string budget_text(const battery::Battery& battery) {
  if (battery.fixed) return "fixed";
  if (!battery.budget_bytes && battery::is_sifted(battery)) return "by --memory";
  return battery.budget_bytes ? format_size(*battery.budget_bytes) : "unlimited";
}

std::vector<battery::Battery> builtin_batteries() {
  std::vector<battery::Battery> batteries;
  for (const std::string& name : battery::builtin_battery_names())
    batteries.push_back(battery::load_battery(name));
  return batteries;
}

doc::Table parameter_table(const battery::CheckType& type) {
  doc::Table table{.columns = {{"Parameter"}, {"Default"}, {"Values"}, {"Meaning"}}};
  for (const battery::ParameterSpec& spec : type.parameters) {
    const std::string values = spec.least < spec.most
                                   ? fmt::format("{:.15g} to {:.15g}", spec.least, spec.most)
                                   : fmt::format("{}", fmt::join(spec.choices, ", "));
    table.rows.push_back(
        {{spec.name}, {parameter_text(spec.default_value)}, {values}, {spec.meaning}});
  }
  return table;
}

doc::Document explain_test(const battery::CheckType& type,
                           const std::vector<battery::Battery>& batteries) {
  std::vector<std::string> holders;
  for (const battery::Battery& battery : batteries) {
    if (std::ranges::count(battery.checks, type.name, &battery::CheckConfig::test) > 0)
      holders.push_back(battery.name);
  }
  doc::Facts facts{{{"Asks", type.summary},
                    {"Statistics", type.definition},
                    {"Far tail", type.accuracy},
                    {"Who should care", type.concerns},
                    {"References", type.references},
                    {"Batteries", join_words(holders)}}};
  std::erase_if(facts.pairs, [](const auto& pair) { return pair.second.empty(); });
  doc::Document document = {doc::Heading{type.name}, facts};
  if (!type.parameters.empty()) document.emplace_back(parameter_table(type));
  return document;
}

std::string reading_text(const battery::CheckConfig& check) {
  const battery::Share& share = check.share;
  return (share.one_in == 1
              ? "all it needs"
              : fmt::format("{}, then 1/{}", format_size(share.whole_bytes), share.one_in)) +
         (check.windows ? ", and again in later windows" : "");
}

doc::Document explain_battery(const battery::Battery& battery) {
  doc::Table table{.columns = {{"Check"}, {"Reads"}, {"Parameters that are not the default"}}};
  for (const battery::CheckConfig& check : battery.checks) {
    const battery::Parameters defaults = battery::default_check(check.test).parameters;
    std::vector<std::string> changed;
    for (const auto& [name, value] : check.parameters.values) {
      if (value != defaults.values.at(name)) changed.push_back(name + "=" + parameter_text(value));
    }
    table.rows.push_back(
        {{check.id()}, {reading_text(check)}, {fmt::format("{}", fmt::join(changed, " "))}});
  }
  const std::string holds = battery.description.empty() ? "The checks below." : battery.description;
  return {doc::Heading{battery.name},
          doc::Facts{{{"Holds", holds}, {"Budget", budget_text(battery)}}}, table};
}

doc::Document explain_engine(const engines::EngineDescription& engine) {
  doc::Lines lines{{engine.summary}};
  std::istringstream details(engine.details);
  for (std::string line; std::getline(details, line);) lines.lines.push_back(line);
  return {doc::Heading{engine.name}, lines};
}

}  // namespace

doc::Document list_engines() {
  doc::Table table{.columns = {{"Engine"}, {"What it is"}}};
  for (const engines::EngineDescription& engine : engines::describe_engines())
    table.rows.push_back({{engine.name}, {engine.summary}});
  return {table};
}

doc::Document list_tests() {
  doc::Table table{.columns = {{"Test"}, {"What it asks"}}};
  for (const battery::CheckType& type : battery::check_types())
    table.rows.push_back({{type.name}, {type.summary}});
  return {table};
}

doc::Document list_batteries() {
  doc::Table table{.columns = {{"Battery"}, {"Budget"}, {"What it holds"}}};
  for (const battery::Battery& battery : builtin_batteries()) {
    table.rows.push_back({{battery.name}, {budget_text(battery)}, {battery.description}});
  }
  return {table};
}

doc::Document explain(const std::string& name) {
  std::vector<std::string> names = battery::builtin_battery_names();
  if (std::ranges::count(names, name) > 0) {
    doc::Document document = explain_battery(battery::load_battery(name));
    // "collisions" is a test as well.
    if (const battery::CheckType* type = battery::find_check_type(name)) {
      document.front() = doc::Heading{name + ", the battery"};
      doc::append(document, explain_test(*type, builtin_batteries()));
    }
    return document;
  }
  for (const engines::EngineDescription& engine : engines::describe_engines()) {
    if (engine.name == name.substr(0, name.find(':'))) return explain_engine(engine);
    names.push_back(engine.name);
  }
  for (const battery::CheckType& type : battery::check_types()) {
    if (type.name == name.substr(0, name.find('/'))) return explain_test(type, builtin_batteries());
    names.push_back(type.name);
  }
  if (std::error_code ignored; std::filesystem::exists(name, ignored))
    return explain_battery(battery::load_battery(name));
  throw Error(fmt::format("'{}' is no test, engine or battery. {} See 'rngaudit list'.", name,
                          suggest_nearest(name, names)));
}

doc::Document explain_tests() {
  doc::Document document;
  const std::vector<battery::Battery> batteries = builtin_batteries();
  for (const battery::CheckType& type : battery::check_types())
    doc::append(document, explain_test(type, batteries));
  return document;
}

}  // namespace rngaudit::report
