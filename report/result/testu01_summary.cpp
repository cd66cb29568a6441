#include "report/result/testu01_summary.hpp"

#include <fmt/format.h>

#include "audit/findings/listing.hpp"
#include "report/wording.hpp"
#include "support/phrases.hpp"

namespace rngaudit::report {
namespace {

std::string two_digits(double small) {
  std::string text = fmt::format("{:.1e}", small);
  if (const std::size_t zero = text.find("e-0"); zero != std::string::npos) text.erase(zero + 2, 1);
  return text;
}

std::string testu01_notation(double p) {
  if (p < 1e-300) return "eps";
  if (p < 0.5) return two_digits(p);
  if (p >= 1 - 1e-15) return "1 - eps1";
  return p >= 1 - 1e-4 ? "1 - " + two_digits(1 - p) : fmt::format("{:.4f}", p);
}

}  // namespace

doc::Document testu01_summary(const battery::RunResult& result) {
  const auto listing = audit::testu01_listing(result);
  if (!listing || listing->statistics == 0) return {};
  std::string count = count_of(listing->statistics, "statistic");
  if (const auto bits = result.battery.total_bits) count += fmt::format(" on {} bits", *bits);
  doc::Lines lines{{listing->listed.empty()
                        ? fmt::format("Of {}, none has a p-value outside [0.001, 0.999].", count)
                        : fmt::format("Of {}, these have p-values outside [0.001, 0.999]; eps is "
                                      "below 1e-300, and eps1 below 1e-15.",
                                      count)}};
  if (listing->skipped > 0)
    lines.lines.push_back(fmt::format("{} more did not run.", listing->skipped));
  doc::Document document{doc::Heading{"Summary as in TestU01"}, lines};
  doc::Table table{{{"Test", true}, {"Name"}, {"p-value", true}, {"Our verdict"}}};
  for (const audit::ListedStatistic& each : listing->listed) {
    table.rows.push_back({{each.number},
                          {each.title},
                          {.text = testu01_notation(each.p_value), .rank = each.p_value},
                          verdict_label(battery::StatisticResult{.verdict = each.verdict})});
  }
  if (!table.rows.empty()) document.emplace_back(std::move(table));
  return document;
}

}  // namespace rngaudit::report
