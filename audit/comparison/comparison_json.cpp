#include "audit/comparison/comparison.hpp"
#include "audit/json/parts.hpp"

namespace rngaudit::audit {
namespace {

Json flaws_json(const battery::RunResult& result) {
  Json flaws = Json::array();
  for (const battery::StatisticResult* statistic : flaws_of(result)) {
    Json& flaw = flaws.emplace_back();
    flaw["id"] = statistic->id;
    flaw["test"] = statistic->test;
    flaw["severity"] = name_of(statistic->severity.value_or(battery::Severity::kMajor));
    flaw["finding"] = statistic->finding;
  }
  return flaws;
}

Json contender_json(const Contender& each) {
  const battery::RunResult& result = each.audit.result;
  Json json;
  json["name"] = each.name;
  if (!each.saved_in.empty()) json["saved_in"] = each.saved_in;
  json["source"] = source_json(result);
  json["battery"] = result.battery.name;
  json["alpha"] = result.alpha;
  json["verdict"] = name_of(result.verdict);
  json["standing"] = name_of(standing_of(result));
  json["bytes"] = result.bytes;
  const auto failure = first_failure_of(result);
  json["first_failure_bytes"] = failure ? Json(*failure) : Json();
  Json& speed = json["speed"];
  if (each.audit.speed) {
    speed["ns_per_value"] = each.audit.speed->ns_per_value();
    speed["gb_per_second"] = each.audit.speed->gb_per_second(result.source.domain);
    speed["from_another_run"] = !each.saved_in.empty();
  }
  json["flaws"] = flaws_json(result);
  Json& tests = json["tests"] = Json::object();
  for (const TestStatistics& test : statistics_by_test(result)) {
    tests[test.test] = name_of(first_to_report(test.statistics).verdict);
  }
  return json;
}

}  // namespace

std::string json_report(const Comparison& comparison) {
  Json json;
  json["schema"] = "rngaudit-comparison/1";
  json["advice"] = advice(comparison);
  json["tests"] = tests_of(comparison);
  Json& engines = json["engines"] = Json::array();
  for (const Contender& each : comparison) engines.push_back(contender_json(each));
  return to_text(json);
}

}  // namespace rngaudit::audit
