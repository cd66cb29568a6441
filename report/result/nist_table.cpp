#include "report/result/nist_table.hpp"

#include <fmt/format.h>

#include "battery/check_traits.hpp"
#include "battery/config/registry.hpp"

namespace rngaudit::report {
namespace {

doc::Text nist_mark(bool is_marked) { return {is_marked ? "*" : "", doc::Tone::kWarning}; }

std::vector<doc::Text> final_analysis_cells(const battery::StatisticResult& statistic,
                                            const battery::FinalAnalysisRow& analysis) {
  const auto number = [](std::string text, double rank) {
    return doc::Text{.text = std::move(text), .rank = rank};
  };
  std::vector<doc::Text> cells{{statistic.id}};
  for (const double count : analysis.histogram) {
    cells.push_back(number(fmt::format("{:.0f}", count), count));
  }
  const auto& uniformity = analysis.uniformity;
  cells.push_back(uniformity ? number(fmt::format("{:.6f}", *uniformity), *uniformity)
                             : doc::Text{"----"});
  cells.push_back(nist_mark(analysis.uniformity_is_marked));
  cells.push_back(
      number(fmt::format("{:.0f}/{:.0f}", analysis.passed, analysis.sequences), statistic.value));
  cells.push_back(nist_mark(analysis.proportion_is_marked));
  return cells;
}

}  // namespace

doc::Document nist_final_analysis(const battery::RunResult& result, doc::Detail detail) {
  doc::Table table{.columns = {{"Statistic"}}, .folded_as = "The table"};
  for (std::size_t bin = 1; bin <= battery::FinalAnalysisRow::kBins; ++bin) {
    table.columns.push_back({fmt::format("C{}", bin), true});
  }
  table.columns.insert(table.columns.end(), {{"Uniformity", true}, {""}, {"Passing", true}, {""}});

  std::size_t rows = 0;
  std::size_t marked = 0;
  std::string last_test;
  for (const battery::StatisticResult& statistic : result.results) {
    const auto read = battery::traits_of(statistic.test).final_analysis;
    const auto analysis = read == nullptr ? std::nullopt : read(statistic.data);
    if (!analysis) continue;
    const bool is_marked = analysis->uniformity_is_marked || analysis->proportion_is_marked;
    ++rows;
    marked += is_marked ? 1 : 0;
    if (detail == doc::Detail::kFull || is_marked || statistic.test != last_test) {
      table.rows.push_back(final_analysis_cells(statistic, *analysis));
    }
    last_test = statistic.test;
  }
  if (rows == 0) return {};

  doc::Lines lines{
      {fmt::format("NIST's program would mark {} of {} rows with *. A sound source "
                   "often has a few, so the verdict does not rest on them.",
                   marked, rows)}};
  if (table.rows.size() < rows) {
    lines.lines.emplace_back(
        "Each test's first row and the marked rows follow; --verbose shows all.");
  }
  return {doc::Heading{"Final analysis of SP 800-22"}, lines, table};
}

}  // namespace rngaudit::report
