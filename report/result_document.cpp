#include "report/result_document.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engines/support/units.hpp"
#include "report/findings.hpp"
#include "report/wording.hpp"

namespace rngaudit {
namespace {

constexpr std::size_t kTestsInFull = 6;  // Later tests get one finding each.
constexpr std::size_t kFindingsOfTest = 3;
constexpr std::size_t kRowsOfKind = 6;  // In a compact table, for one test and one verdict.

doc::Item finding_item(const TestRows& test, std::size_t most) {
  const StatisticResult& first = *test.rows[0];
  doc::Item item{finding_label(first), test.test, {}};
  const Rows shown = distinct_findings(test.rows, most);
  for (const StatisticResult* row : shown) item.lines.push_back(finding_line(*row));
  if (shown.size() < test.rows.size()) {
    item.title += fmt::format(", in {}", count_of(test.rows.size(), "statistic"));
  }
  if (first.verdict == StatisticVerdict::kFail && !first.concerns.empty() && most > 1) {
    item.lines.push_back("Who should care: " + first.concerns);
  }
  return item;
}

std::vector<doc::Text> statistic_cells(const StatisticResult& row) {
  const bool skipped = row.verdict == StatisticVerdict::kSkipped;
  return {{row.id},
          verdict_label(row),
          {skipped ? "" : format_statistic(row.statistic)},
          {format_p(row)},
          {skipped ? "" : format_size(row.bytes)},
          {remark_of(row), doc::Tone::kMuted}};
}

// Of many statistics with one verdict, the most telling stand for the rest.
void add_compact_rows(doc::Table& table, const TestRows& test) {
  Rows ranked = test.rows;
  std::stable_sort(ranked.begin(), ranked.end(), is_more_telling);
  std::map<std::string, Rows> by_verdict;
  for (const StatisticResult* row : ranked) by_verdict[verdict_label(*row).text].push_back(row);
  for (auto& [verdict, rows] : by_verdict) {
    const std::size_t kept = rows.size() <= kRowsOfKind ? rows.size() : kRowsOfKind / 2;
    rows.erase(rows.begin(), rows.begin() + static_cast<std::ptrdiff_t>(kept));
  }
  for (const StatisticResult* row : test.rows) {
    const Rows& folded = by_verdict[verdict_label(*row).text];
    if (std::find(folded.begin(), folded.end(), row) != folded.end()) continue;
    table.rows.push_back(statistic_cells(*row));
  }
  for (const auto& [verdict, rows] : by_verdict) {
    if (rows.empty()) continue;
    const doc::Text name{fmt::format("{}: {} more", test.test, rows.size()), doc::Tone::kMuted};
    table.rows.push_back({name, verdict_label(*rows[0]), {}, {}, {}, {}});
  }
}

doc::Table statistics_table(const RunResult& result, Detail detail) {
  doc::Table table{
      {{"Statistic"}, {"Verdict"}, {"Value", true}, {"p-value", true}, {"Read", true}, {"Note"}},
      {},
      count_of(result.results.size(), "statistic")};
  if (detail == Detail::kFull) {
    for (const StatisticResult& row : result.results) table.rows.push_back(statistic_cells(row));
  } else {
    for (const TestRows& test : rows_by_test(result)) add_compact_rows(table, test);
  }
  return table;
}

}  // namespace

doc::Facts run_facts(const RunResult& result) {
  const SourceInfo& source = result.source;
  std::string what = source.spec;
  if (source.seed) what += ", seed " + *source.seed;
  if (!source.format.empty()) what += ", read as " + source.format;
  const auto skipped =
      std::count_if(result.results.begin(), result.results.end(),
                    [](const auto& row) { return row.verdict == StatisticVerdict::kSkipped; });
  doc::Facts facts{
      {{"Source", what + ": " + describe(source.domain)},
       {"Battery",
        fmt::format("{}: {}{}; false-alarm rate at most {:g}", result.battery.name,
                    count_of(result.results.size(), "statistic"),
                    skipped > 0 ? fmt::format(", {} skipped", skipped) : "", result.alpha)},
       {"Tested", fmt::format("{} ({}) in {}: {}", format_size(result.bytes),
                              count_of(result.values, "value"), format_duration(result.seconds),
                              stop_phrase(result.stop))}}};
  for (const std::string& note : source.notes) facts.pairs.emplace_back("Note", note);
  for (const std::string& note : result.notes) facts.pairs.emplace_back("Note", note);
  return facts;
}

doc::Document result_document(const RunResult& result, Detail detail) {
  doc::Document document{doc::Banner{verdict_label(result.verdict), headline(result)}};
  const std::vector<TestRows> findings = findings_of(result);
  for (std::size_t i = 0; i < findings.size(); ++i) {
    const std::size_t most = detail == Detail::kFull ? findings[i].rows.size() + 1
                             : i < kTestsInFull      ? kFindingsOfTest
                                                     : 1;
    document.emplace_back(finding_item(findings[i], most));
  }
  document.emplace_back(run_facts(result));
  if (!result.results.empty()) document.emplace_back(statistics_table(result, detail));
  return document;
}

}  // namespace rngaudit
