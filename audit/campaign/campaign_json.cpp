#include "audit/campaign/summary.hpp"
#include "audit/json/json.hpp"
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

Json source_summary_json(const PlanSource& planned, const SourceSummary& source) {
  Json json;
  json["name"] = planned.name;
  json["spec"] = planned.spec;
  add_totals(json, source.totals);
  json["seeds_tested"] = source.seeds_tested;
  if (!source.message.empty()) json["message"] = source.message;
  Json& tests = json["failing_tests"] = Json::array();
  for (const FailingTest& test : source.failing_tests) tests.push_back(failing_test_json(test));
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
  json["run_alpha"] = summary.campaign.run_alpha();
  add_totals(json, summary.totals);
  for (std::size_t i = 0; i < plan.sources.size(); ++i) {
    json["sources"].push_back(source_summary_json(plan.sources[i], summary.sources[i]));
  }
  for (std::size_t run = 0; run < summary.outcomes.size(); ++run) {
    json["runs"].push_back(planned_run_json(summary, run));
  }
  return to_text(json);
}

}  // namespace rngaudit::audit
