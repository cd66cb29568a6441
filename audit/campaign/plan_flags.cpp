#include "audit/campaign/plan_flags.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "audit/request_flags.hpp"
#include "support/error.hpp"
#include "support/printable.hpp"
#include "support/suggest.hpp"

namespace rngaudit::audit {
namespace {

// The plan has keys of its own for these.
const std::map<std::string, std::string>& plan_keys_of_flags() {
  static const std::map<std::string, std::string> keys = {
      {"--alpha", "alpha"}, {"--battery", "batteries"}, {"--seed", "seeds"}};
  return keys;
}

void check_plan_option(const std::vector<Flag>& flags, const std::string& name,
                       const std::vector<std::string>& values) {
  const auto refuse = [&](const std::string& problem) {
    throw Error(fmt::format("the plan's option '{}' {}", printable(name.substr(2)), problem));
  };
  if (const auto key = plan_keys_of_flags().find(name); key != plan_keys_of_flags().end()) {
    refuse(fmt::format("has a key of its own. Give \"{}\" beside \"sources\".", key->second));
  }
  const auto flag = std::ranges::find(flags, name, &Flag::name);
  if (flag == flags.end()) {
    std::vector<std::string> names;
    names.reserve(flags.size());
    for (const Flag& each : flags) names.push_back(each.name.substr(2));
    refuse("is unknown. " + suggest_nearest(name.substr(2), names));
  }
  if (flag->value_name.empty() != values.empty()) {
    refuse(values.empty() ? "needs a value: " + flag->value_name + "." : "takes true or false.");
  }
  if (values.size() > 1 && !flag->repeatable) refuse("takes one value, not a list.");
}

}  // namespace

std::vector<Flag> plan_option_flags() {
  std::vector<Flag> flags = audit_flags();
  std::erase_if(flags, [](const Flag& flag) { return plan_keys_of_flags().contains(flag.name); });
  return flags;
}

Plan chosen_plan(const std::string& path, const GivenFlags& given) {
  Plan plan = load_plan(path);
  plan.alpha = given.real("--alpha", 1e-290, 0.999).value_or(plan.alpha);
  const std::vector<Flag> flags = plan_option_flags();
  for (PlanSource& source : plan.sources) {
    for (const auto& [name, values] : source.options) check_plan_option(flags, name, values);
    for (const Flag& flag : flags) {
      if (!given.has(flag.name)) continue;
      std::vector<std::string>& values = source.options[flag.name] = given.flags.at(flag.name);
      if (flag.value_name.empty()) values.clear();
      if (!flag.repeatable && !values.empty()) values.erase(values.begin(), values.end() - 1);
    }
  }
  return plan;
}

}  // namespace rngaudit::audit
