#include "audit/campaign/outcome.hpp"

#include "audit/findings/coverage.hpp"
#include "audit/findings/findings.hpp"
#include "audit/findings/listing.hpp"
#include "battery/check_traits.hpp"
#include "battery/config/registry.hpp"

namespace rngaudit::audit {

RunOutcome outcome_of(const battery::RunResult& result) {
  RunOutcome outcome{result.verdict, result.stop,    result.log10_run_p,
                     result.bytes,   result.seconds, result.message};
  outcome.stream = {result.source.seed.value_or(""), result.fingerprint, result.source.domain,
                    result.values, result.hidden_range_digest.has_value()};
  if (result.verdict < battery::Verdict::kFail && leaves_input_unread(result))
    outcome.partial_extent = tested_extent(result);
  for (const TestStatistics& test : findings_of(result)) {
    const battery::StatisticResult& statistic = first_to_report(test.statistics);
    if (statistic.verdict != battery::StatisticVerdict::kFail) continue;
    outcome.failures.push_back(statistic);
    // A relation stays, because it makes a failure more telling.
    if (battery::traits_of(statistic.test).relation == nullptr)
      outcome.failures.back().data.clear();
  }
  const auto listing = testu01_listing(result);
  if (!listing || listing->statistics == 0 || !outcome.is_finished()) return outcome;
  ListedTests listed{.all_ran = listing->skipped == 0};
  for (const ListedStatistic& each : listing->listed) {
    if (listed.numbers.empty() || listed.numbers.back() != each.number)
      listed.numbers.push_back(each.number);
  }
  outcome.listed = std::move(listed);
  return outcome;
}

}  // namespace rngaudit::audit
