#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "audit/findings/names.hpp"
#include "report/reference/calibration_document.hpp"
#include "support/phrases.hpp"
#include "support/units.hpp"

namespace rngaudit::report {
namespace {

constexpr std::size_t kShownLevels = 4;

std::vector<doc::Text> calibration_row(const battery::PValueSummary& summary) {
  const doc::Tone tone =
      summary.honesty == battery::Honesty::kTooSmall ? doc::Tone::kBad : doc::Tone::kPlain;
  std::vector<doc::Text> row = {{summary.id},
                                {std::string(audit::name_of(summary.honesty)), tone},
                                {format_count(summary.runs)}};
  for (std::size_t level = 0; level < kShownLevels && summary.runs > 0; ++level) {
    row.push_back({fmt::format("{:.2f}%", 100.0 * static_cast<double>(summary.levels[level].hits) /
                                              static_cast<double>(summary.runs))});
  }
  if (summary.runs > 0) row.push_back({format_power_of_ten(summary.log10_least)});
  row.resize(kShownLevels + 4);
  return row;
}

}  // namespace

doc::Document calibration_document(const battery::Calibration& calibration) {
  const auto count = [&](battery::Honesty honesty) {
    return std::ranges::count(calibration.statistics, honesty, &battery::PValueSummary::honesty);
  };
  const doc::Text word = calibration.is_clean() ? doc::Text{"CLEAN", doc::Tone::kGood}
                                                : doc::Text{"NOT CLEAN", doc::Tone::kBad};
  doc::Table table{.columns = {{"Statistic"},
                               {"P-values"},
                               {"Runs", true},
                               {"p <= 0.5", true},
                               {"p <= 0.1", true},
                               {"p <= 0.01", true},
                               {"p <= 0.001", true},
                               {"Least p", true}},
                   .rows = {calibration_row(calibration.whole_run)}};
  for (const battery::PValueSummary& summary : calibration.statistics)
    table.rows.push_back(calibration_row(summary));
  return {doc::Banner{
              word, fmt::format(
                        "{} statistics are uniform, {} conservative, {} too small and {} skipped.",
                        count(battery::Honesty::kUniform), count(battery::Honesty::kConservative),
                        count(battery::Honesty::kTooSmall), count(battery::Honesty::kSkipped))},
          doc::Facts{
              {{"Source", calibration.source + ": " + engines::describe(calibration.domain)},
               {"Battery",
                fmt::format("{}, {} of {}", calibration.battery, count_of(calibration.runs, "run"),
                            format_size(calibration.bytes_per_run))},
               {"Failed", fmt::format("{}, where alpha = {} allows {:.3g} on average",
                                      count_of(calibration.failures, "run"), calibration.alpha,
                                      calibration.alpha * static_cast<double>(calibration.runs))}}},
          table};
}

}  // namespace rngaudit::report
