#include "report/result/result_page.hpp"

#include <fmt/format.h>

#include "audit/findings/coverage.hpp"
#include "audit/findings/findings.hpp"
#include "audit/findings/places.hpp"
#include "report/html_page.hpp"
#include "report/result/nist_table.hpp"
#include "report/result/result_document.hpp"
#include "report/result/stream_strip.hpp"
#include "report/wording.hpp"
#include "support/printable.hpp"

namespace rngaudit::report {
namespace {

// The table of tests stands for the rest, so that the certificate fits two pages.
void keep_first_findings_on_paper(doc::Document& page) {
  constexpr int kPrintedFindings = 3;
  int count = 0;
  for (doc::Block& block : page) {
    auto* item = std::get_if<doc::Item>(&block);
    if (item != nullptr && !item->is_list) item->printed = ++count <= kPrintedFindings;
  }
}

doc::Table tests_table(const audit::Audit& audit) {
  doc::Table table{{{"Test"}, {"Verdict"}, {"Most telling p-value", true}, {"What it asks"}}};
  for (const audit::TestStatistics& test : audit::statistics_by_test(audit.result)) {
    const battery::StatisticResult* shown = &audit::first_to_report(test.statistics);
    // A known failure must not stand for a test that also has a regression.
    for (const battery::StatisticResult* statistic : test.statistics) {
      const auto is_bad = [&](auto* each) {
        return statistic_label(audit, *each).tone == doc::Tone::kBad;
      };
      if (is_bad(statistic) && !is_bad(shown)) shown = statistic;
    }
    std::string meaning = meaning_of_test(test.test);
    if (shown->verdict == battery::StatisticVerdict::kSkipped)
      meaning += " Skipped: " + shown->reason;
    table.rows.push_back(
        {{test.test}, statistic_label(audit, *shown), {format_p(*shown)}, {meaning}});
  }
  return table;
}

doc::Table all_statistics_table(const audit::Audit& audit) {
  doc::Table table = statistics_table(audit, doc::Detail::kFull);
  table.searchable = true;
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    const battery::StatisticResult& statistic = audit.result.results[i];
    table.rows[i].front().hint = meaning_of_test(statistic.test);
    std::string& note = table.rows[i].back().text;
    const std::string finding = audit::placed_finding(statistic);
    if (!finding.empty()) note.insert(0, note.empty() ? finding : finding + "; ");
  }
  return table;
}

doc::Facts facts_to_repeat(const battery::RunResult& result) {
  doc::Facts facts = run_facts(result);
  if (!result.command.empty()) facts.pairs.emplace_back("Command", shell_command(result.command));
  facts.pairs.emplace_back("Version", "rngaudit " + result.version);
  facts.pairs.emplace_back("Fingerprint", result.fingerprint);
  return facts;
}

doc::Lines limits_of_verdict(const battery::RunResult& result) {
  return {
      {fmt::format(
           "A perfect source fails a run like this with a chance of at most {:g}, so a "
           "failure is evidence of a flaw. A major flaw could be noticed by an ordinary test or a "
           "large simulation, a minor one only by a search aimed at it.",
           result.alpha),
       fmt::format(
           "A pass says only that these tests found nothing in what they read of {}. It does not "
           "prove that the source is random, that more data or other seeds would pass, "
           "or that it is fit for cryptography: no statistical test can show that "
           "output is unpredictable.",
           audit::tested_extent(result))}};
}

}  // namespace

std::string html_report(const audit::Audit& audit) {
  const battery::RunResult& result = audit.result;
  doc::Document page = summary_document(audit, doc::Detail::kCompact);
  keep_first_findings_on_paper(page);
  if (result.values > 0) page.insert(page.begin() + 1, stream_strip(result));
  doc::append(page, {doc::Heading{"Tests"}, tests_table(audit), doc::Heading{"Plots", false},
                     doc::Picture{.gallery = true}});
  doc::append(page, nist_final_analysis(result, doc::Detail::kFull));
  doc::append(
      page,
      {doc::Heading{"All statistics", false},
       doc::Lines{{"A p-value near 0 means too irregular, and one near 1 too regular. "
                   "Among many, some are small by chance: the verdict allows for that."}},
       all_statistics_table(audit), doc::Heading{"To repeat this run"}, facts_to_repeat(result),
       doc::Heading{"What the verdict means"}, limits_of_verdict(result)});
  return html_page("Audit of " + result.source.spec, page, {&result});
}

}  // namespace rngaudit::report
