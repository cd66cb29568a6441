#include "report/campaign/summary_document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>

#include "audit/findings/places.hpp"
#include "audit/json/saved_result.hpp"
#include "report/campaign/listed_tests.hpp"
#include "report/campaign/pool_section.hpp"
#include "report/html_page.hpp"
#include "report/wording.hpp"
#include "support/error.hpp"
#include "support/phrases.hpp"
#include "support/units.hpp"

namespace rngaudit::report {
namespace {

constexpr std::size_t kTestsOfSource = 3;
constexpr std::size_t kMostPlottedSources = 8;
constexpr std::size_t kMostListedRuns = 2000;

doc::Banner campaign_banner(const audit::CampaignSummary& summary) {
  const auto sources_with = [&](battery::Verdict verdict) {
    return std::ranges::count(summary.sources, verdict, [](const audit::SourceSummary& source) {
      return source.totals.verdict();
    });
  };
  std::vector<std::string> counts;
  for (const auto& [verdict, phrase] :
       {std::pair(battery::Verdict::kError, "broke down"),
        std::pair(battery::Verdict::kFail, "failed"),
        std::pair(battery::Verdict::kSuspect, "looked unusual"),
        std::pair(battery::Verdict::kPass, "showed no flaw"),
        std::pair(battery::Verdict::kIncomplete, "reached no verdict")}) {
    if (const auto count = sources_with(verdict); count > 0) {
      counts.push_back(fmt::format("{} {}", count, phrase));
    }
  }
  return {
      verdict_label(summary.totals.verdict()),
      fmt::format("Of {}, {}.", count_of(summary.sources.size(), "source"), join_words(counts))};
}

// "0", "2", or "2 runs, 1 pool".
std::string failures_text(const audit::RunTotals& totals) {
  if (totals.failed_pools == 0) return std::to_string(totals.failed);
  const std::string pools = count_of(totals.failed_pools, "pool");
  return totals.failed == 0 ? pools : count_of(totals.failed, "run") + ", " + pools;
}

doc::Table sources_table(const audit::CampaignSummary& summary) {
  doc::Table table{{{"Source"},
                    {"Verdict"},
                    {"Finished", true},
                    {"Failed", true},
                    {"Errors", true},
                    {"Tested", true},
                    {"Campaign p", true}}};
  for (std::size_t i = 0; i < summary.sources.size(); ++i) {
    const audit::PlanSource& source = summary.campaign.plan().sources[i];
    const audit::RunTotals& totals = summary.sources[i].totals;
    table.rows.push_back({{.text = source.name, .hint = source.spec},
                          verdict_label(totals.verdict()),
                          {fmt::format("{} of {}", totals.finished, totals.planned)},
                          {failures_text(totals)},
                          {std::to_string(totals.errors)},
                          {format_size(totals.bytes)},
                          {totals.bytes > 0 ? format_power_of_ten(totals.log10_campaign_p) : "-"}});
  }
  return table;
}

doc::Lines campaign_notes(const audit::CampaignSummary& summary) {
  const audit::Plan& plan = summary.campaign.plan();
  const audit::RunTotals& totals = summary.totals;
  doc::Lines notes{
      {fmt::format("Perfect sources fail the whole campaign of {} with a chance of at most {}.",
                   count_of(totals.planned, "run"), format_power_of_ten(std::log10(plan.alpha)))}};
  if (plan.pool) notes.lines[0] += " That includes its pools, and any seeds that it gains.";
  for (std::size_t i = 0; i < plan.sources.size(); ++i) {
    if (summary.campaign.manifest().identities[i].takes_seed) continue;
    notes.lines.push_back(fmt::format("'{}' takes no seed, so it has one run for each battery.",
                                      plan.sources[i].name));
  }
  notes.lines.emplace_back(
      "A costly test reads only a share of what is tested; the report of each run says how much.");
  if (totals.finished < totals.planned) {
    notes.lines.push_back(fmt::format("The same command again does the {} not finished.",
                                      count_of(totals.planned - totals.finished, "run")));
  }
  return notes;
}

std::string seeds_phrase(const audit::FailingTest& test, const audit::SourceSummary& source) {
  return fmt::format("{} of {}", test.seeds.size(), count_of(source.seeds_tested, "seed"));
}

// Nothing for a source with nothing to explain.
std::optional<doc::Item> source_item(const audit::CampaignSummary& summary, std::size_t index) {
  const audit::SourceSummary& source = summary.sources[index];
  doc::Item item{verdict_label(source.totals.verdict()),
                 summary.campaign.plan().sources[index].name};
  if (!source.message.empty()) item.lines.push_back("Without a verdict: " + source.message);
  if (!source.partial_extent.empty()) {
    item.lines.push_back(fmt::format("No run tested more than {}.", source.partial_extent));
  }
  const std::vector<audit::FailingTest>& tests = source.failing_tests;
  for (std::size_t i = 0; i < std::min(tests.size(), kTestsOfSource); ++i) {
    const battery::StatisticResult& statistic = *tests[i].worst;
    const std::string where = tests[i].seeds[0] ? " on " + seeds_phrase(tests[i], source) : "";
    item.lines.push_back(fmt::format("{} fails{}{}: {}", statistic.test, where,
                                     statistic.tolerated ? ", which is tolerated" : "",
                                     finding_line(statistic)));
  }
  if (tests.size() > kTestsOfSource) {
    item.lines.push_back(fmt::format("{} fail in all.", count_of(tests.size(), "test")));
  }
  if (item.lines.empty()) return {};
  return item;
}

doc::Table failing_tests_table(const audit::CampaignSummary& summary) {
  doc::Table table{.columns = {{"Source"}, {"Test"}, {"Verdict"}, {"Fails on", true}, {"Finding"}},
                   .searchable = true};
  for (std::size_t i = 0; i < summary.sources.size(); ++i) {
    for (const audit::FailingTest& test : summary.sources[i].failing_tests) {
      const battery::StatisticResult& statistic = *test.worst;
      table.rows.push_back({{summary.campaign.plan().sources[i].name},
                            {.text = statistic.test, .hint = meaning_of_test(statistic.test)},
                            finding_label(statistic),
                            {.text = seeds_phrase(test, summary.sources[i]),
                             .rank = static_cast<double>(test.seeds.size())},
                            {audit::placed_finding(statistic)}});
    }
  }
  return table;
}

// Errors and the smallest p-values come first, so that a long list can be cut.
doc::Table runs_table(const audit::CampaignSummary& summary) {
  std::vector<std::pair<std::size_t, const audit::RunOutcome*>> listed;
  for (std::size_t run = 0; run < summary.outcomes.size(); ++run) {
    if (const auto& outcome = summary.outcomes[run]) listed.emplace_back(run, &*outcome);
  }
  std::ranges::stable_sort(listed, {}, [](const auto& entry) {
    return std::pair(entry.second->verdict != battery::Verdict::kError, entry.second->log10_run_p);
  });
  listed.resize(std::min(listed.size(), kMostListedRuns));
  doc::Table table{.columns = {{"Source"},
                               {"Battery"},
                               {"Seed", true},
                               {"Verdict"},
                               {"Run p", true},
                               {"Tested", true},
                               {"Result"}},
                   .searchable = true};
  const audit::Campaign& campaign = summary.campaign;
  for (const auto& [run, outcome] : listed) {
    const audit::PlannedRun& planned = campaign.runs()[run];
    doc::Text verdict = verdict_label(outcome->verdict);
    verdict.hint = outcome->message;
    table.rows.push_back(
        {{campaign.plan().sources[planned.source].name},
         {campaign.plan().batteries[planned.battery]},
         {planned.seed.value_or("-")},
         verdict,
         {.text = outcome->bytes > 0 ? format_power_of_ten(outcome->log10_run_p) : "-",
          .rank = outcome->log10_run_p},
         {.text = format_size(outcome->bytes), .rank = static_cast<double>(outcome->bytes)},
         {audit::result_path(campaign, run, outcome->was_cut_short())}});
  }
  return table;
}

std::optional<battery::RunResult> result_to_plot(const audit::CampaignSummary& summary,
                                                 const audit::FailingTest& test,
                                                 const std::string& folder) {
  const auto& outcome = summary.outcomes[test.worst_run];
  const bool cut_short = outcome && outcome->was_cut_short();
  try {
    return audit::load_audit(folder + "/" +
                             audit::result_path(summary.campaign, test.worst_run, cut_short))
        .result;
  } catch (const Error&) {
    return {};  // Another shard has moved it. The page is whole without the plot.
  }
}

doc::Document campaign_overview(const audit::CampaignSummary& summary) {
  return {campaign_banner(summary), sources_table(summary), campaign_notes(summary)};
}

}  // namespace

doc::Document campaign_document(const audit::CampaignSummary& summary) {
  doc::Document document = campaign_overview(summary);
  for (std::size_t i = 0; i < summary.sources.size(); ++i) {
    if (auto item = source_item(summary, i)) document.emplace_back(*std::move(item));
  }
  doc::append(document, pool_section(summary));
  doc::append(document, listed_tests_table(summary, doc::Detail::kCompact));
  return document;
}

std::string campaign_page(const audit::CampaignSummary& summary, const std::string& folder) {
  doc::Document page = campaign_overview(summary);
  std::deque<battery::RunResult> results;
  std::vector<const battery::RunResult*> plotted;
  for (std::size_t i = 0; i < summary.sources.size(); ++i) {
    auto item = source_item(summary, i);
    if (!item) continue;
    const std::vector<audit::FailingTest>& tests = summary.sources[i].failing_tests;
    if (!tests.empty() && plotted.size() < kMostPlottedSources) {
      if (auto result = result_to_plot(summary, tests[0], folder)) {
        item->picture = doc::Picture{plotted.size(), tests[0].worst->id};
        plotted.push_back(&results.emplace_back(*std::move(result)));
      }
    }
    page.emplace_back(*std::move(item));
  }
  doc::append(page, pool_section(summary, &plotted));
  doc::append(page, listed_tests_table(summary, doc::Detail::kFull));
  if (const doc::Table tests = failing_tests_table(summary); !tests.rows.empty()) {
    doc::append(page, {doc::Heading{"Tests that fail"}, tests});
  }
  doc::Lines notes{
      {"Among many runs a few look suspect by chance; the campaign's p-value allows "
       "for their number. 'rngaudit report RESULT --html FILE' shows one in full."}};
  if (summary.outcomes.size() > kMostListedRuns) {
    notes.lines.push_back(fmt::format("At most {} runs are listed here. summary.json has all.",
                                      format_count(kMostListedRuns)));
  }
  doc::append(page, {doc::Heading{"Runs, the most extreme first", false}, notes});
  page.emplace_back(runs_table(summary));
  return html_page("Campaign of " + count_of(summary.totals.planned, "run"), page, plotted);
}

}  // namespace rngaudit::report
