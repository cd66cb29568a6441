#include "battery/modes/row_run.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "battery/checks/rows/row_check.hpp"
#include "battery/config/batteries.hpp"
#include "battery/config/registry.hpp"

namespace rngaudit::battery {

void adapt_to_rows(Battery& battery, const engines::RowShape& shape) {
  if (shape.kind == engines::Kind::kCounts) {
    battery = {.name = battery.name, .description = battery.description};
  } else if (battery.fixed) {
    return;
  }
  std::vector<CheckConfig> added;
  for (const CheckType& type : check_types()) {
    const bool is_listed = std::ranges::count(battery.checks, type.name, &CheckConfig::test) > 0;
    if (type.traits.reads_rows_of.has(shape.kind) && !is_listed)
      added.push_back(default_check(type.name));
  }
  battery.checks.insert(battery.checks.begin(), added.begin(), added.end());
}

void explain_recoded_findings(RunResult& result) {
  if (!result.made_from) return;
  const std::string context = fmt::format(" (of the values that the {}s were turned into)",
                                          engines::row_noun(result.made_from->kind));
  for (StatisticResult& statistic : result.results) {
    if (traits_of(statistic.test).reads_rows_of.empty() && !statistic.finding.empty())
      statistic.finding += context;
  }
  // What is ruled out of recoded values tells a user nothing about the rows.
  std::erase_if(result.rules_out,
                [](const RuledOut& bound) { return !bound.kind.starts_with(kRowBoundPrefix); });
}

}  // namespace rngaudit::battery
