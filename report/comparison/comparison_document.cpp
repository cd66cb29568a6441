#include "report/comparison/comparison_document.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "audit/findings/consequences.hpp"
#include "audit/findings/coverage.hpp"
#include "audit/findings/headline.hpp"
#include "audit/findings/hidden_range.hpp"
#include "audit/findings/names.hpp"
#include "audit/findings/places.hpp"
#include "report/html_page.hpp"
#include "report/result/result_document.hpp"
#include "report/wording.hpp"
#include "support/phrases.hpp"
#include "support/printable.hpp"
#include "support/units.hpp"

namespace rngaudit::report {
namespace {

constexpr std::size_t kFlawsOfEngine = 3;

doc::Text standing_label(const battery::RunResult& result) {
  using doc::Tone;
  const std::array<doc::Text, 5> labels = {{{"no flaw found", Tone::kGood},
                                            {"suspect", Tone::kWarning},
                                            {"minor flaws", Tone::kWarning},
                                            {"major flaws", Tone::kBad},
                                            {"no verdict", Tone::kMuted}}};
  return labels.at(static_cast<std::size_t>(audit::standing_of(result)));
}

std::vector<doc::Text> overview_cells(const audit::Contender& each) {
  const battery::RunResult& result = each.audit.result;
  const auto failure = audit::first_failure_of(result);
  doc::Text flaws = standing_label(result);
  if (failure) flaws.text += " in " + count_of(audit::flaws_of(result).size(), "test");
  const auto& speed = each.audit.speed;
  const auto figure = [&](double value) -> doc::Text {
    return {fmt::format("{:.{}g}{}", value, value < 999 ? 3 : 6, each.saved_in.empty() ? "" : "*")};
  };
  return {{each.name},
          verdict_label(result.verdict),
          flaws,
          {failure ? format_size(*failure) : "-"},
          {audit::tested_extent(result)},
          speed ? figure(speed->ns_per_value()) : doc::Text{"-"},
          speed ? figure(speed->gb_per_second(result.source.domain)) : doc::Text{"-"}};
}

doc::Table overview_table(const audit::Comparison& comparison) {
  doc::Table table{{{"Engine"},
                    {"Verdict"},
                    {"Flaws"},
                    {"First failure", true},
                    {"Tested", true},
                    {"ns a value", true},
                    {"GB/s", true}}};
  for (const audit::Contender& each : comparison) table.rows.push_back(overview_cells(each));
  return table;
}

doc::Lines comparison_notes(const audit::Comparison& comparison) {
  doc::Lines notes{
      {"Engines with no flaw are not ranked by their p-values: those of a sound engine "
       "are random, and another seed would give another order.",
       "An ordinary test or a large simulation could notice a major flaw; only a "
       "search aimed at it finds a minor one.",
       "Speed is that of making values on one thread, timed apart from the tests."}};
  const battery::RunResult& first = comparison.front().audit.result;
  const auto any = [&](auto holds) {
    return std::any_of(comparison.begin(), comparison.end(), holds);
  };
  if (any([](const audit::Contender& each) { return !each.saved_in.empty(); })) {
    notes.lines.emplace_back("* marks a speed from another run, and perhaps another machine.");
  }
  if (any([&](const audit::Contender& each) {
        const battery::RunResult& result = each.audit.result;
        return result.bytes != first.bytes || result.alpha != first.alpha ||
               result.battery.checks != first.battery.checks;
      })) {
    notes.lines.emplace_back(
        "The runs differ in their data, tests or alpha, and a smaller run finds fewer flaws.");
  }
  return notes;
}

doc::Item contender_item(const audit::Contender& each, std::size_t index) {
  const battery::RunResult& result = each.audit.result;
  const auto [findings, consequences] = audit::fold_findings(result);
  audit::Statistics flaws;
  for (const audit::TestStatistics& test : findings) {
    if (test.statistics[0]->verdict == battery::StatisticVerdict::kFail)
      flaws.push_back(test.statistics[0]);
  }
  doc::Item item{standing_label(result), each.name, {}};
  item.picture = doc::Picture{index, flaws.empty() ? "" : flaws[0]->id};
  if (flaws.empty()) {
    item.lines.push_back(audit::headline(result));
    if (std::string reading = audit::reading_summary(result); !reading.empty())
      item.lines.push_back(std::move(reading));
  }
  for (std::size_t i = 0; i < std::min(flaws.size(), kFlawsOfEngine); ++i) {
    item.lines.push_back(
        fmt::format("{} [{}, {}]", audit::placed_finding(*flaws[i]), flaws[i]->id,
                    audit::name_of(flaws[i]->severity.value_or(battery::Severity::kMajor))));
    if (i == 0 && !consequences.empty()) item.lines.push_back(consequences_line(consequences));
  }
  if (!flaws.empty() && !flaws[0]->concerns.empty()) {
    item.lines.push_back("Who should care: " + flaws[0]->concerns);
  }
  if (!result.message.empty()) item.lines.push_back(result.message);
  return item;
}

doc::Text matrix_cell(const battery::RunResult& result, const std::string& test) {
  const battery::StatisticResult* statistic = audit::result_of_test(result, test);
  if (statistic == nullptr) return {"not run", doc::Tone::kMuted};
  doc::Text cell = finding_label(*statistic);
  cell.hint =
      statistic->finding.empty() ? remark_of(*statistic) : audit::placed_finding(*statistic);
  if (statistic->verdict == battery::StatisticVerdict::kPass &&
      result.stop == battery::Stop::kFailure) {
    cell.text += " to " + format_size(result.bytes);
  }
  return cell;
}

doc::Table matrix_table(const audit::Comparison& comparison) {
  doc::Table table{{{"Test"}}};
  for (const audit::Contender& each : comparison) table.columns.push_back({each.name});
  for (const std::string& test : audit::tests_of(comparison)) {
    auto& cells = table.rows.emplace_back();
    cells.push_back({.text = test, .hint = meaning_of_test(test)});
    for (const audit::Contender& each : comparison)
      cells.push_back(matrix_cell(each.audit.result, test));
  }
  return table;
}

}  // namespace

doc::Document comparison_document(const audit::Comparison& comparison) {
  const doc::Tone tone = standing_label(comparison.front().audit.result).tone;
  doc::Document document{doc::Banner{{"ADVICE", tone}, audit::advice(comparison)},
                         overview_table(comparison), comparison_notes(comparison)};
  for (std::size_t i = 0; i < comparison.size(); ++i) {
    document.emplace_back(contender_item(comparison[i], i));
  }
  doc::append(document, {doc::Heading{"Test by test"}, matrix_table(comparison)});
  return document;
}

std::string html_report(const audit::Comparison& comparison) {
  std::vector<std::string> names;
  std::vector<const battery::RunResult*> runs;
  doc::Facts facts;
  for (const audit::Contender& each : comparison) {
    const battery::RunResult& result = each.audit.result;
    names.push_back(each.name);
    runs.push_back(&result);
    facts.pairs.emplace_back(
        each.name, fmt::format("{}{}; battery {}; fingerprint {}; rngaudit {}{}{}",
                               result.source.seed ? "seed " + *result.source.seed + "; " : "",
                               audit::describe_domain(result), result.battery.name,
                               result.fingerprint, result.version,
                               result.command.empty() ? "" : "; ", shell_command(result.command)));
  }
  doc::Document page = comparison_document(comparison);
  doc::append(page, {doc::Heading{"To repeat these runs"}, facts,
                     doc::Lines{{"That no flaw was found does not prove that there is none, nor "
                                 "that an engine is fit for cryptography."}}});
  return html_page("Comparison of " + join_words(names), page, runs);
}

}  // namespace rngaudit::report
