#include "report/campaign/pool_section.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/wording.hpp"
#include "support/phrases.hpp"
#include "support/units.hpp"

namespace rngaudit::report {
namespace {

constexpr std::size_t kTestsOfPool = 3;
constexpr std::size_t kMostPlottedResults = 16;

doc::Text pool_label(const audit::PoolSummary& pool) {
  return pool.verdict ? verdict_label(*pool.verdict) : doc::Text{"not pooled", doc::Tone::kMuted};
}

std::vector<doc::Text> pool_row(const audit::Plan& plan, const audit::PoolSummary& pool) {
  const auto& look = pool.outcome->look;
  return {{plan.sources[pool.planned->source].name},
          {plan.batteries[pool.planned->battery]},
          pool_label(pool),
          {fmt::format("{} of {}", pool.outcome->runs_at_look, pool.planned->runs)},
          {look ? format_size(look->result.bytes) : "-"},
          {look ? format_power_of_ten(pool.log10_campaign_p) : "-"}};
}

void add_pool_findings(const battery::RunResult& result, doc::Item& item,
                       std::vector<const battery::RunResult*>* plotted) {
  const std::vector<audit::TestStatistics> tests = audit::findings_of(result);
  for (std::size_t i = 0; i < std::min(tests.size(), kTestsOfPool); ++i) {
    if (i > 0 && tests[i].statistics[0]->finding == tests[i - 1].statistics[0]->finding) continue;
    const battery::StatisticResult& statistic = *tests[i].statistics[0];
    const bool fails = statistic.verdict == battery::StatisticVerdict::kFail;
    item.lines.push_back(
        fmt::format("{} {}{}: {}", statistic.test, fails ? "fails" : "looks unusual",
                    statistic.tolerated ? ", which is tolerated" : "", finding_line(statistic)));
  }
  if (tests.size() > kTestsOfPool) {
    item.lines.push_back(fmt::format("summary.json has {} that did not pass.",
                                     count_of(tests.size() - kTestsOfPool, "more test")));
  }
  for (const battery::RuledOut& bound : result.rules_out) {
    item.lines.push_back(fmt::format("The sum rules out {}.", bound.text));
  }
  if (tests.empty() || plotted == nullptr || plotted->size() >= kMostPlottedResults) return;
  // The evidence of a single look is no curve.
  if (tests[0].statistics[0]->data.empty() && result.checkpoints.size() < 2) return;
  item.picture = doc::Picture{plotted->size(), tests[0].statistics[0]->id};
  plotted->push_back(&result);
}

doc::Item pool_item(const audit::Plan& plan, const audit::PoolSummary& pool,
                    std::vector<const battery::RunResult*>* plotted) {
  doc::Item item{pool_label(pool), plan.sources[pool.planned->source].name};
  if (plan.batteries.size() > 1) item.title += " in " + plan.batteries[pool.planned->battery];
  if (const auto& look = pool.outcome->look) {
    item.title += ", the sum of " + count_of(pool.outcome->runs_at_look, "run");
    add_pool_findings(look->result, item, plotted);
  }
  if (!pool.explanation.empty()) item.lines.push_back(pool.explanation);
  for (const Note& note : pool.notes) item.lines.push_back(note.words(Secrecy::kHideValues));
  return item;
}

// Each different list is told once.
void add_pooled_tests(const audit::Plan& plan, const audit::PoolSummary& pool, doc::Lines& told) {
  const auto& look = pool.outcome->look;
  if (!look) return;
  const auto tell = [&](const char* how, const std::vector<std::string>& tests) {
    const std::string line =
        fmt::format("{} in {}: {}.", how, plan.batteries[pool.planned->battery], join_words(tests));
    if (!tests.empty() && std::ranges::count(told.lines, line) == 0) told.lines.push_back(line);
  };
  tell("Pooled", look->pooled_tests);
  tell("Not pooled", look->unpooled_tests);
}

}  // namespace

doc::Document pool_section(const audit::CampaignSummary& summary,
                           std::vector<const battery::RunResult*>* plotted) {
  const audit::Plan& plan = summary.campaign.plan();
  if (!plan.pool) return {};
  doc::Table table{{{"Source"},
                    {"Battery"},
                    {"Pool"},
                    {"Runs in the sum", true},
                    {"Tested", true},
                    {"Campaign p", true}}};
  doc::Document items;
  doc::Lines tests;
  for (const audit::SourceSummary& source : summary.sources) {
    for (const audit::PoolSummary& pool : source.pools) {
      table.rows.push_back(pool_row(plan, pool));
      doc::Item item = pool_item(plan, pool, plotted);
      if (!item.lines.empty()) items.emplace_back(std::move(item));
      add_pooled_tests(plan, pool, tests);
    }
  }
  doc::Document section = {doc::Heading{"Evidence pooled over seeds"}, table};
  doc::append(section, items);
  section.emplace_back(tests);
  return section;
}

}  // namespace rngaudit::report
