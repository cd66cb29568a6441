#include "audit/campaign/summary.hpp"
#include "audit/json/facts_json.hpp"
#include "audit/json/parts.hpp"
#include "support/version.hpp"

namespace rngaudit::audit {
namespace {

Json seed_json(const std::optional<std::string>& seed) { return seed ? Json(*seed) : Json(); }

void add_totals(Json& json, const RunTotals& totals) {
  json["verdict"] = name_of(totals.verdict());
  json["log10_campaign_p"] = totals.log10_campaign_p;
  Json& counts = json["totals"];
  counts["planned"] = totals.planned;
  counts["finished"] = totals.finished;
  counts["failed"] = totals.failed;
  counts["errors"] = totals.errors;
  counts["bytes"] = totals.bytes;
  counts["seconds"] = totals.seconds;
}

Json failing_test_json(const FailingTest& test) {
  Json json;
  json["test"] = test.worst->test;
  json["failed_runs"] = test.runs.size();
  for (const auto& seed : test.seeds) json["seeds"].push_back(seed_json(seed));
  json["id"] = test.worst->id;
  json["severity"] = name_of(test.worst->severity.value_or(battery::Severity::kMajor));
  json["tolerated"] = test.worst->tolerated;
  json["log10_p"] = test.worst->log10_p;
  json["finding"] = test.worst->finding;
  return json;
}

Json pooled_statistic_json(const battery::StatisticResult& statistic) {
  Json json;
  json["id"] = statistic.id;
  json["test"] = statistic.test;
  json["verdict"] = name_of(statistic.verdict);
  json["bytes"] = statistic.bytes;
  if (statistic.verdict == battery::StatisticVerdict::kSkipped) {
    json["reason"] = statistic.reason;
    return json;
  }
  json["statistic"] = statistic.value;
  json["p_value"] = statistic.p_value;
  json["log10_p"] = statistic.log10_p;
  json["log10_campaign_p"] = statistic.log10_run_p;
  if (!statistic.severity) return json;
  json["severity"] = name_of(*statistic.severity);
  json["tolerated"] = statistic.tolerated;
  json["finding"] = statistic.finding;
  return json;
}

Json pool_json(const Plan& plan, const PoolSummary& pool) {
  Json json;
  json["battery"] = plan.batteries[pool.planned->battery];
  json["verdict"] = pool.verdict ? Json(name_of(*pool.verdict)) : Json();
  json["log10_campaign_p"] = pool.log10_campaign_p;
  json["planned_runs"] = pool.planned->runs;
  json["pooled_runs"] = pool.outcome->runs_at_look;
  if (pool.cause) {
    json["cause"] = name_of(*pool.cause);
    json["explanation"] = pool.explanation;
  }
  write_notes(json, pool.notes, Secrecy::kHideValues);
  const auto& look = pool.outcome->look;
  if (!look) return json;
  json["bytes"] = look->result.bytes;
  json["pooled_tests"] = look->pooled_tests;
  json["unpooled_tests"] = look->unpooled_tests;
  json["rules_out"] = rules_out_json(look->result);
  for (const battery::StatisticResult& statistic : look->result.results) {
    json["results"].push_back(pooled_statistic_json(statistic));
  }
  return json;
}

Json listed_json(const CampaignSummary& summary, const ListedByRuns& row) {
  Json json;
  json["battery"] = summary.campaign.plan().batteries[row.battery];
  json["in_all_runs"] = row.common;
  for (const std::size_t run : row.runs) {
    Json& entry = json["runs"].emplace_back();
    entry["seed"] = seed_json(summary.campaign.runs()[run].seed);
    const auto& outcome = summary.outcomes[run];
    if (outcome && outcome->listed) {
      entry["tests"] = outcome->listed->numbers;
      entry["all_ran"] = outcome->listed->all_ran;
    } else {
      entry["tests"] = Json();
      entry["all_ran"] = false;
    }
  }
  return json;
}

Json source_summary_json(const CampaignSummary& summary, std::size_t index) {
  const Plan& plan = summary.campaign.plan();
  const PlanSource& planned = plan.sources[index];
  const SourceSummary& source = summary.sources[index];
  Json json;
  json["name"] = planned.name;
  json["spec"] = planned.spec;
  add_totals(json, source.totals);
  json["seeds_tested"] = source.seeds_tested;
  if (!source.message.empty()) json["message"] = source.message;
  Json& tests = json["failing_tests"] = Json::array();
  for (const FailingTest& test : source.failing_tests) tests.push_back(failing_test_json(test));
  for (const PoolSummary& pool : source.pools) json["pools"].push_back(pool_json(plan, pool));
  for (const ListedByRuns& row : source.listed)
    json["testu01"].push_back(listed_json(summary, row));
  return json;
}

Json planned_run_json(const CampaignSummary& summary, std::size_t run) {
  const Campaign& campaign = summary.campaign;
  const PlannedRun& planned = campaign.runs()[run];
  const auto& outcome = summary.outcomes[run];
  Json json;
  json["source"] = campaign.plan().sources[planned.source].name;
  json["battery"] = campaign.plan().batteries[planned.battery];
  json["seed"] = seed_json(planned.seed);
  json["verdict"] = name_of(outcome ? outcome->verdict : battery::Verdict::kIncomplete);
  json["file"] = outcome ? Json(result_path(campaign, run, outcome->was_cut_short())) : Json();
  if (outcome) json["log10_run_p"] = outcome->log10_run_p;
  return json;
}

}  // namespace

std::string json_report(const CampaignSummary& summary) {
  const Plan& plan = summary.campaign.plan();
  Json json;
  json["schema"] = "rngaudit-campaign/1";
  json["tool"]["version"] = version();
  json["alpha"] = plan.alpha;
  json["run_alpha"] = summary.campaign.run_alpha(0);
  if (plan.pool) json["pool"] = true;
  add_totals(json, summary.totals);
  for (std::size_t i = 0; i < plan.sources.size(); ++i) {
    json["sources"].push_back(source_summary_json(summary, i));
  }
  for (std::size_t run = 0; run < summary.outcomes.size(); ++run) {
    json["runs"].push_back(planned_run_json(summary, run));
  }
  return to_text(json);
}

}  // namespace rngaudit::audit
