#include "audit/findings/listing.hpp"

namespace rngaudit::audit {

std::optional<Listing> testu01_listing(const battery::RunResult& result) {
  constexpr double kListedBelow = 0.001;
  Listing listing;
  for (const battery::CheckConfig& check : result.battery.checks) {
    if (check.titles.empty()) continue;
    const std::string prefix = check.id() + "/";
    std::size_t index = 0;
    for (const battery::StatisticResult& statistic : result.results) {
      if (!statistic.id.starts_with(prefix)) continue;
      const std::string& title = index < check.titles.size() ? check.titles[index++] : statistic.id;
      if (statistic.verdict == battery::StatisticVerdict::kSkipped) {
        ++listing.skipped;
        continue;
      }
      ++listing.statistics;
      if (statistic.p_value < kListedBelow || statistic.p_value > 1 - kListedBelow) {
        listing.listed.push_back({check.label, title, statistic.p_value, statistic.verdict});
      }
    }
  }
  if (listing.statistics + listing.skipped == 0) return {};
  return listing;
}

}  // namespace rngaudit::audit
