#include "report/result/nist_table.hpp"

#include <fmt/core.h>

#include <optional>

namespace rngaudit {
namespace {

constexpr std::size_t kNistBins = 10;

// A saved result may have been edited, so no series is taken for granted.
std::optional<double> single_number(const StatisticResult& row, const std::string& name) {
  const auto series = row.data.find(name);
  if (series == row.data.end() || series->second.size() != 1) return {};
  return series->second[0];
}

bool has_final_analysis(const StatisticResult& row) {
  const auto histogram = row.data.find("histogram");
  return single_number(row, "passed") && histogram != row.data.end() &&
         histogram->second.size() == kNistBins;
}

doc::Text nist_mark(const StatisticResult& row, const std::string& name) {
  return {single_number(row, name).value_or(0) != 0 ? "*" : "", doc::Tone::kWarning};
}

std::vector<doc::Text> final_analysis_cells(const StatisticResult& row) {
  const auto number = [](std::string text, double rank) {
    return doc::Text{.text = std::move(text), .rank = rank};
  };
  std::vector<doc::Text> cells{{row.id}};
  for (const double count : row.data.at("histogram")) {
    cells.push_back(number(fmt::format("{:.0f}", count), count));
  }
  const auto uniformity = single_number(row, "uniformity");
  cells.push_back(uniformity ? number(fmt::format("{:.6f}", *uniformity), *uniformity)
                             : doc::Text{"----"});
  cells.push_back(nist_mark(row, "uniformity_marked"));
  cells.push_back(number(fmt::format("{:.0f}/{:.0f}", single_number(row, "passed").value_or(0),
                                     single_number(row, "sequences").value_or(0)),
                         row.statistic));
  cells.push_back(nist_mark(row, "proportion_marked"));
  return cells;
}

}  // namespace

doc::Document nist_final_analysis(const RunResult& result, doc::Detail detail) {
  doc::Table table{.columns = {{"Statistic"}}, .folded_as = "The table"};
  for (std::size_t bin = 1; bin <= kNistBins; ++bin) {
    table.columns.push_back({fmt::format("C{}", bin), true});
  }
  table.columns.insert(table.columns.end(), {{"Uniformity", true}, {""}, {"Passing", true}, {""}});

  std::size_t rows = 0;
  std::size_t marked = 0;
  std::string last_test;
  for (const StatisticResult& row : result.results) {
    if (!has_final_analysis(row)) continue;
    const bool is_marked = !nist_mark(row, "uniformity_marked").text.empty() ||
                           !nist_mark(row, "proportion_marked").text.empty();
    ++rows;
    marked += is_marked ? 1 : 0;
    if (detail == doc::Detail::kFull || is_marked || row.test != last_test) {
      table.rows.push_back(final_analysis_cells(row));
    }
    last_test = row.test;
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

}  // namespace rngaudit
