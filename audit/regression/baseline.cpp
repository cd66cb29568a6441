#include "audit/regression/baseline.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "battery/config/batteries.hpp"
#include "support/error.hpp"
#include "support/printable.hpp"
#include "support/version.hpp"

namespace rngaudit::audit {

std::string Baseline::builtin_battery() const {
  const std::string& name = result.battery.name;
  if (std::ranges::count(battery::builtin_battery_names(), name) > 0) return name;
  throw Error(fmt::format("the baseline's battery, '{}', is not built in. Give its file with -b.",
                          printable(name)));
}

bool Baseline::makes_any_failure_new(const battery::Battery& battery, double alpha) const {
  const auto failures = std::ranges::count(result.results, battery::StatisticVerdict::kFail,
                                           &battery::StatisticResult::verdict);
  return failures == 0 && result.battery.checks == battery.checks && result.version == version() &&
         result.alpha == alpha;
}

}  // namespace rngaudit::audit
