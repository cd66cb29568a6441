#include "report/result/result_document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "audit/findings/consequences.hpp"
#include "audit/findings/coverage.hpp"
#include "audit/findings/findings.hpp"
#include "audit/findings/headline.hpp"
#include "audit/findings/hidden_range.hpp"
#include "report/regression/diff_document.hpp"
#include "report/result/nist_table.hpp"
#include "report/result/testu01_summary.hpp"
#include "report/wording.hpp"
#include "support/phrases.hpp"
#include "support/units.hpp"

namespace rngaudit::report {
namespace {

using doc::Detail;

constexpr std::size_t kTestsInFull = 6;  // Later tests get one finding each.
constexpr std::size_t kFindingsOfTest = 3;
constexpr std::size_t kStatisticsOfKind = 6;  // In a compact table, for one test and one verdict.

doc::Item finding_item(const audit::TestStatistics& test, std::size_t most) {
  const battery::StatisticResult& first = *test.statistics[0];
  doc::Item item{finding_label(first), test.test, {}};
  const audit::Statistics shown = audit::distinct_findings(test.statistics, most);
  for (const battery::StatisticResult* statistic : shown)
    item.lines.push_back(finding_line(*statistic));
  if (shown.size() < test.statistics.size()) {
    item.title += fmt::format(", in {}", count_of(test.statistics.size(), "statistic"));
  }
  if (first.verdict == battery::StatisticVerdict::kFail && !first.concerns.empty() && most > 1) {
    item.lines.push_back("Who should care: " + first.concerns);
  }
  item.picture = doc::Picture{0, first.id};
  return item;
}

std::vector<doc::Text> statistic_cells(const audit::Audit& audit,
                                       const battery::StatisticResult& statistic) {
  doc::Text verdict = statistic_label(audit, statistic);
  verdict.rank = -static_cast<double>(statistic.verdict);
  const doc::Text remark{remark_of(statistic), doc::Tone::kMuted};
  if (statistic.verdict == battery::StatisticVerdict::kSkipped)
    return {{statistic.id}, verdict, {}, {}, {}, remark};
  return {{statistic.id},
          verdict,
          {.text = statistic.hides_statistic ? "hidden" : format_statistic(statistic.value),
           .rank = statistic.value},
          {.text = format_p(statistic), .rank = statistic.log10_p},
          {.text = format_size(statistic.bytes), .rank = static_cast<double>(statistic.bytes)},
          remark};
}

// Of many statistics with one verdict, the most telling stand for the rest.
void add_compact_statistics(doc::Table& table, const audit::Audit& audit,
                            const audit::TestStatistics& test) {
  audit::Statistics ranked = test.statistics;
  std::stable_sort(ranked.begin(), ranked.end(), audit::is_reported_before);
  std::map<std::string, audit::Statistics> by_verdict;
  for (const battery::StatisticResult* statistic : ranked)
    by_verdict[statistic_label(audit, *statistic).text].push_back(statistic);
  for (auto& [verdict, statistics] : by_verdict) {
    const std::size_t kept =
        statistics.size() <= kStatisticsOfKind ? statistics.size() : kStatisticsOfKind / 2;
    statistics.erase(statistics.begin(), statistics.begin() + static_cast<std::ptrdiff_t>(kept));
  }
  for (const battery::StatisticResult* statistic : test.statistics) {
    const audit::Statistics& folded = by_verdict[statistic_label(audit, *statistic).text];
    if (std::find(folded.begin(), folded.end(), statistic) != folded.end()) continue;
    table.rows.push_back(statistic_cells(audit, *statistic));
  }
  for (const auto& [verdict, statistics] : by_verdict) {
    if (statistics.empty()) continue;
    const doc::Text name{fmt::format("{}: {} more", test.test, statistics.size()),
                         doc::Tone::kMuted};
    table.rows.push_back({name, statistic_label(audit, *statistics[0]), {}, {}, {}, {}});
  }
}

doc::Document verdict_and_findings(const battery::RunResult& result, Detail detail) {
  doc::Document document{doc::Banner{verdict_label(result.verdict), audit::headline(result)}};
  const auto [findings, consequences] = detail == Detail::kFull
                                            ? audit::FoldedFindings{audit::findings_of(result)}
                                            : audit::fold_findings(result);
  for (std::size_t i = 0; i < findings.size(); ++i) {
    const std::size_t most = detail == Detail::kFull ? findings[i].statistics.size() + 1
                             : i < kTestsInFull      ? kFindingsOfTest
                                                     : 1;
    doc::Item item = finding_item(findings[i], most);
    if (i == 0 && !consequences.empty()) item.lines.push_back(consequences_line(consequences));
    document.emplace_back(std::move(item));
  }
  return document;
}

std::string rows_summary(const battery::MadeFrom& made, Secrecy secrecy) {
  std::string what = fmt::format("The input holds {}.", made.description.revealed(secrecy));
  if (made.kind == engines::Kind::kCounts)
    return what + " Counts cannot show a pattern in the outcomes' order.";
  if (made.kind != engines::Kind::kTokens) return what;
  return fmt::format(
      "{} Each holds at most {:g} random bits. A pass does not show that tokens cannot be guessed.",
      what, std::ceil(10 * made.row_bits - 1e-6) / 10);
}

doc::Item ruled_out_item(const battery::RunResult& result) {
  doc::Item item{{"Rules out", doc::Tone::kGood},
                 "these flaws, each of which fails such a run at least 19 times in 20"};
  for (const battery::RuledOut& bound : result.rules_out) item.lines.push_back(bound.text);
  item.is_list = true;
  return item;
}

}  // namespace

doc::Text statistic_label(const audit::Audit& audit, const battery::StatisticResult& statistic) {
  const bool compared = audit.diff && statistic.verdict == battery::StatisticVerdict::kFail;
  const audit::Change* change = compared ? audit.diff->find(statistic.id) : nullptr;
  if (change == nullptr) return verdict_label(statistic);
  // One that fails later than it did is an improvement, but a failure still.
  return change_label(std::min(change->kind, audit::Change::Kind::kKnown));
}

doc::Table statistics_table(const audit::Audit& audit, Detail detail) {
  const battery::RunResult& result = audit.result;
  doc::Table table{
      {{"Statistic"}, {"Verdict"}, {"Value", true}, {"p-value", true}, {"Read", true}, {"Note"}},
      {},
      count_of(result.results.size(), "statistic")};
  if (detail == Detail::kFull) {
    for (const battery::StatisticResult& statistic : result.results)
      table.rows.push_back(statistic_cells(audit, statistic));
  } else {
    for (const audit::TestStatistics& test : audit::statistics_by_test(result))
      add_compact_statistics(table, audit, test);
  }
  return table;
}

doc::Facts run_facts(const battery::RunResult& result) {
  const engines::SourceInfo& source = result.source;
  std::string what = source.spec;
  if (source.seed) what += ", seed " + *source.seed;
  const bool is_named_twice =
      result.made_from && engines::kind_name(result.made_from->kind) == source.format;
  if (!source.format.empty() && !is_named_twice) what += ", read as " + source.format;
  const auto skipped =
      std::count_if(result.results.begin(), result.results.end(), [](const auto& statistic) {
        return statistic.verdict == battery::StatisticVerdict::kSkipped;
      });
  doc::Facts facts{
      {{"Source", what + ": " +
                      (result.made_from ? result.made_from->description.revealed(result.secrecy())
                                        : audit::describe_domain(result))},
       {"Battery",
        fmt::format("{}: {}{}; false-alarm rate at most {:g}", result.battery.name,
                    count_of(result.results.size(), "statistic"),
                    skipped > 0 ? fmt::format(", {} skipped", skipped) : "", result.alpha)},
       {"Tested", fmt::format("{} ({}) in {}: {}", audit::tested_extent(result),
                              count_of(result.values, "value"), format_duration(result.seconds),
                              stop_phrase(result))}}};
  for (const Note& note : source.notes)
    facts.pairs.emplace_back("Note", note.words(result.secrecy()));
  for (const Note& note : result.notes)
    facts.pairs.emplace_back("Note", note.words(result.secrecy()));
  if (result.hides_values) {
    const bool shows_ends =
        result.source.traits.is_inferred(engines::Trait::kRange) && !result.hidden_range_digest;
    facts.pairs.emplace_back("Note", std::string("No value of the source stands in this report") +
                                         (shows_ends ? ", but for the ends of its range." : "."));
  }
  if (!result.message.empty()) facts.pairs.emplace_back("Cause", result.message);
  return facts;
}

doc::Document summary_document(const audit::Audit& audit, Detail detail) {
  const battery::RunResult& result = audit.result;
  doc::Document document =
      audit.diff ? diff_document(*audit.diff, detail) : verdict_and_findings(result, detail);
  if (result.made_from)
    document.emplace_back(doc::Lines{{rows_summary(*result.made_from, result.secrecy())}});
  if (const std::string reading = audit::reading_summary(result); !reading.empty()) {
    document.emplace_back(doc::Lines{{reading}});
  }
  doc::append(document, testu01_summary(result));
  if (!result.rules_out.empty()) document.emplace_back(ruled_out_item(result));
  return document;
}

doc::Document audit_document(const audit::Audit& audit, Detail detail) {
  doc::Document document = summary_document(audit, detail);
  document.emplace_back(run_facts(audit.result));
  doc::append(document, nist_final_analysis(audit.result, detail));
  if (!audit.result.results.empty()) document.emplace_back(statistics_table(audit, detail));
  return document;
}

doc::Document refusal_document(const std::string& subject, const std::string& cause) {
  const std::vector<std::string> lines = lines_of(cause);
  return {doc::Banner{verdict_label(battery::Verdict::kError), subject + " has no verdict."},
          doc::Item{.label = {"Cause"}, .lines = lines}};
}

}  // namespace rngaudit::report
