#include "battery/run/data_need.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "battery/checks/sifting_check.hpp"
#include "battery/config/registry.hpp"
#include "battery/run/judge.hpp"
#include "support/error.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {

bool takes_memory(const CheckConfig& check) {
  return check.parameters.values.contains(kMemoryParameter);
}

bool is_sifted(const Battery& battery) {
  if (battery.checks.size() != 1 || battery.in_turn) return false;
  const CheckConfig& check = battery.checks.front();
  return takes_memory(check) && check.share.one_in == 1 && !check.windows;
}

std::uint64_t memory_of(const Battery& battery) {
  std::uint64_t bytes = 0;
  for (const CheckConfig& check : battery.checks) {
    if (takes_memory(check)) bytes += check.parameters.integer(kMemoryParameter);
  }
  return bytes;
}

void set_memory(Battery& battery, std::uint64_t bytes) {
  const std::uint64_t takers = std::ranges::count_if(battery.checks, takes_memory);
  if (takers == 0) {
    throw Error(fmt::format(
        "no test of '{}' takes --memory. Leave it out, or choose the battery 'collisions'.",
        battery.name));
  }
  for (CheckConfig& check : battery.checks) {
    if (!takes_memory(check)) continue;
    const std::vector<ParameterSpec>& specs = find_check_type(check.test)->parameters;
    const auto spec = std::ranges::find(specs, kMemoryParameter, &ParameterSpec::name);
    const auto least = static_cast<std::uint64_t>(spec->least);
    if (bytes / takers < least) {
      throw Error(fmt::format("--memory cannot be {}. Give at least {}, and gigabytes if you can.",
                              format_size(bytes), format_size(least * takers)));
    }
    check.parameters.values[kMemoryParameter] =
        static_cast<std::int64_t>(std::min(bytes / takers, static_cast<std::uint64_t>(spec->most)));
  }
}

std::optional<DataNeed> data_need(const Battery& battery, const engines::Domain& domain,
                                  double alpha) {
  const double log_alpha =
      std::log(alpha) + std::log(kSpentPerCheckpoint / static_cast<double>(battery.checks.size()));
  std::optional<DataNeed> greatest;
  for (const CheckConfig& config : battery.checks) {
    if (!takes_memory(config)) continue;
    const auto made = find_check_type(config.test)->make(domain, config.parameters);
    const auto& check = dynamic_cast<const SiftingCheck&>(*made);
    const SiftingCheck::Need need = check.need(log_alpha);
    if (greatest && greatest->values_to_pass >= need.to_pass) continue;
    greatest = {need.to_fail, need.to_pass,
                is_sifted(battery) ? std::optional(check.sieve()) : std::nullopt};
  }
  return greatest;
}

}  // namespace rngaudit::battery
