#include <fmt/format.h>

#include "audit/json/facts_json.hpp"
#include "audit/json/parts.hpp"
#include "audit/json/result_json.hpp"
#include "battery/config/battery_json.hpp"

namespace rngaudit::audit {
namespace {

void set_if_any(Json& json, const char* key, const std::string& text) {
  if (!text.empty()) json[key] = text;
}

Json statistic_json(const battery::StatisticResult& statistic) {
  Json json;
  json["id"] = statistic.id;
  json["test"] = statistic.test;
  json["verdict"] = name_of(statistic.verdict);
  if (statistic.severity) json["severity"] = name_of(*statistic.severity);
  if (statistic.verdict == battery::StatisticVerdict::kSkipped) {
    json["reason"] = statistic.reason;
  } else {
    json["statistic"] = statistic.value;
    if (statistic.hides_statistic) json["statistic_hidden"] = true;
    json["p_value"] = statistic.p_value;
    if (statistic.corrected_p_value) json["corrected_p_value"] = *statistic.corrected_p_value;
    json["log10_p"] = statistic.log10_p;
    json["log10_run_p"] = statistic.log10_run_p;
  }
  set_if_any(json, "finding", statistic.finding);
  if (statistic.plainness > 0) json["plainness"] = statistic.plainness;
  if (statistic.where)
    json["where"] = {{"first", statistic.where->first}, {"last", statistic.where->last}};
  if (const auto& place = statistic.where_in_input) {
    json["where_in_input"] = {{"unit", name_of(place->unit)},
                              {"first", place->first},
                              {"last", place->last},
                              {"exact", place->is_exact}};
  }
  set_if_any(json, "concerns", statistic.concerns);
  set_if_any(json, "note", statistic.note);
  if (statistic.tolerated) json["tolerated"] = true;
  json["bytes"] = statistic.bytes;
  if (statistic.first_failure_bytes) json["first_failure_bytes"] = *statistic.first_failure_bytes;
  for (const auto& [name, series] : statistic.data) json["data"][name] = series;
  return json;
}

Json checkpoint_json(const battery::Checkpoint& checkpoint) {
  Json json;
  json["bytes"] = checkpoint.bytes;
  json["values"] = checkpoint.values;
  json["seconds"] = checkpoint.seconds;
  json["fingerprint"] = checkpoint.fingerprint;
  json["log10_p"] = Json::object_t(checkpoint.log10_p.begin(), checkpoint.log10_p.end());
  return json;
}

}  // namespace

Json source_json(const battery::RunResult& result) {
  const engines::SourceInfo& source = result.source;
  Json json;
  json["spec"] = source.spec;
  json["seed"] = source.seed ? Json(*source.seed) : Json();
  json["bits"] = source.domain.bits();
  json["fingerprint"] = result.fingerprint;
  json["kind"] = name_of(source.domain.kind);
  if (result.hidden_range_digest) {
    json["hidden_range"] = *result.hidden_range_digest;
  } else {
    json["low"] = fmt::to_string(source.domain.low);
    json["high"] = fmt::to_string(source.domain.low + source.domain.max);
  }
  set_if_any(json, "format", source.format);
  if (source.is_recording) json["recording"] = true;
  if (source.length) json["length"] = std::to_string(*source.length);
  if (source.log2_period) json["log2_period"] = *source.log2_period;
  if (const auto& made = result.made_from) {
    json["made_from"] = {{"kind", engines::kind_name(made->kind)},
                         {"description", made->description.revealed(result.secrecy())},
                         {"rows", made->rows},
                         {"row_bits", made->row_bits}};
  }
  json["traits"] = traits_json(source.traits);
  write_notes(json, source.notes, result.secrecy());
  return json;
}

Json rules_out_json(const battery::RunResult& result) {
  Json bounds = Json::array();
  for (const battery::RuledOut& each : result.rules_out) {
    bounds.push_back({{"kind", each.kind},
                      {"bound", each.bound},
                      {"text", each.text},
                      {"about", name_of(each.subject)}});
  }
  return bounds;
}

std::string json_report(const battery::RunResult& result) { return json_report(Audit{result}); }

std::string json_report(const Audit& audit) {
  const battery::RunResult& result = audit.result;
  Json json;
  json["schema"] = kResultSchema;
  json["tool"]["version"] = result.version;
  json["command"] = result.command;
  json["source"] = source_json(result);
  json["battery"] = battery::battery_to_json(result.battery);
  Json& run = json["run"];
  run["bytes"] = result.bytes;
  run["values"] = result.values;
  run["seconds"] = result.seconds;
  run["stop"] = name_of(result.stop);
  if (result.checks_finished) run["checks_finished"] = true;
  if (audit.speed) {
    run["speed"]["values"] = audit.speed->values;
    run["speed"]["seconds"] = audit.speed->seconds;
  }
  json["alpha"] = result.alpha;
  json["fail_on"] = name_of(result.fail_on);
  json["verdict"] = name_of(audit.verdict());
  json["log10_run_p"] = result.log10_run_p;
  set_if_any(json, "message", result.message);
  if (result.error) json["error"] = fault_json(*result.error, result.secrecy());
  write_notes(json, result.notes, result.secrecy());
  json["rules_out"] = rules_out_json(result);
  if (audit.diff) {
    json["diff"] = diff_json(*audit.diff);
    json["diff"]["run_verdict"] = name_of(result.verdict);
  }
  Json& statistics = json["results"] = Json::array();
  for (const battery::StatisticResult& statistic : result.results)
    statistics.push_back(statistic_json(statistic));
  Json& checkpoints = json["checkpoints"] = Json::array();
  for (const battery::Checkpoint& each : result.checkpoints)
    checkpoints.push_back(checkpoint_json(each));
  if (result.hides_values) json["no_sample"] = true;
  json["sample"] = result.sample;
  return to_text(json);
}

}  // namespace rngaudit::audit
