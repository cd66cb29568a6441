#include "battery/modes/variate_run.hpp"

#include <fmt/format.h>

#include "battery/checks/variates/variate_check.hpp"
#include "battery/config/batteries.hpp"
#include "battery/config/registry.hpp"

namespace rngaudit::battery {

namespace {

// The leading bits of a Mersenne Twister stay linear through an inverse transform. That is no fault
// of the sampler, and no simulation notices it, so these searches stop short of such degrees.
void shorten_bit_searches(Battery& battery) {
  std::vector<CheckConfig> kept;
  for (CheckConfig& check : battery.checks) {
    bool was_shortened = false;
    for (const ParameterSpec& spec : find_check_type(check.test)->parameters) {
      if (!spec.major_reach || check.parameters.integer(spec.name) <= *spec.major_reach) continue;
      check.parameters.values.at(spec.name) = *spec.major_reach;
      was_shortened = true;
    }
    // A labelled check is a longer form of one that stays.
    if (!was_shortened || check.label.empty()) kept.push_back(std::move(check));
  }
  battery.checks = std::move(kept);
}

}  // namespace

std::vector<CheckConfig> variate_checks_for(const engines::Law& law) {
  std::vector<CheckConfig> checks;
  for (const CheckType& type : check_types()) {
    if (!type.traits.reads_variates) continue;
    checks.push_back(default_check(type.name));
    checks.back().parameters.values.at("dist") = law.info().spec;
  }
  return checks;
}

void adapt_to_variates(Battery& battery, const engines::Law& law, const engines::Domain& ranks) {
  const std::vector<CheckConfig> added = variate_checks_for(law);
  std::erase_if(battery.checks,
                [](const CheckConfig& check) { return traits_of(check.test).reads_variates; });
  battery.checks.insert(battery.checks.begin(), added.begin(), added.end());
  if (battery.fixed) return;
  shorten_bit_searches(battery);
  for (auto* budget : {&battery.budget_bytes, &battery.endless_budget_bytes}) {
    if (*budget) **budget = **budget / sizeof(double) * ranks.bytes_per_value();
  }
}

void explain_rank_findings(const engines::VariateSource& source, RunResult& result) {
  const engines::LawInfo& law = source.law().info();
  std::string moments;
  std::size_t degree = 0;
  for (const StatisticResult& statistic : result.results) {
    if (!traits_of(statistic.test).gives_moments || !statistic.reason.empty()) continue;
    const double ideal = law.moments.at(degree++);
    if (statistic.log10_p > -2) continue;
    const double gap = statistic.value - ideal;
    moments += "; the variates' " + statistic.id.substr(statistic.id.find('/') + 1);
    moments += statistic.hides_statistic
                   ? fmt::format(" is not {:.4g}", ideal)
                   : fmt::format(" is {}, not {}", number_text(statistic.value, gap),
                                 number_text(ideal, gap));
  }
  for (StatisticResult& statistic : result.results) {
    if (traits_of(statistic.test).reads_variates || statistic.finding.empty()) continue;
    statistic.finding +=
        fmt::format(" (of the ranks in the distribution, from 0 to 1{})",
                    traits_of(statistic.test).judges_the_distribution ? moments : "");
  }
  // Ranks that are partly drawn by the run itself hide any structure.
  if (law.discrete || source.has_drawn_ranks()) result.rules_out.clear();
  for (RuledOut& bound : result.rules_out) {
    bound.text += " (of the ranks in the distribution)";
    bound.subject = BoundSubject::kRanks;
  }
}

}  // namespace rngaudit::battery
