#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "audit/json/facts_json.hpp"
#include "audit/json/parts.hpp"
#include "audit/json/result_json.hpp"
#include "battery/config/battery_json.hpp"

namespace rngaudit::audit {
namespace {

Int128 read_wide_integer(const Field& field) {
  constexpr std::size_t kMostDigits = 37;  // The difference of two of these still fits.
  std::string text;
  field.read(text);
  const std::string digits = text.substr(text.starts_with('-') ? 1 : 0);
  if (digits.empty() || digits.size() > kMostDigits ||
      digits.find_first_not_of("0123456789") != std::string::npos) {
    field.refuse("is not a whole number");
  }
  Int128 number = 0;
  for (const char digit : digits) number = number * 10 + (digit - '0');
  return text.starts_with('-') ? -number : number;
}

engines::Domain read_domain(const Field& source) {
  std::uint64_t bits = 0;
  source["bits"].read(bits);
  if (bits < 1 || bits > 64) source["bits"].refuse("is not from 1 to 64");
  engines::Domain domain = engines::Domain::of_bits(static_cast<int>(bits));
  source.read_optional("kind", domain.kind);
  if (const auto high = source.find("high")) {
    domain.low = read_wide_integer(source["low"]);
    const Int128 max = read_wide_integer(*high) - domain.low;
    if (max < 1 || max > UINT64_MAX) high->refuse("does not fit 'source.low'");
    domain.max = static_cast<std::uint64_t>(max);
  }
  return domain;
}

engines::SourceInfo read_source(const Field& field) {
  engines::SourceInfo source{.domain = read_domain(field)};
  field["spec"].read(source.spec);
  field.read_optional("seed", source.seed);
  field.read_optional("format", source.format);
  if (const auto length = field.find("length")) {
    source.length = static_cast<std::uint64_t>(read_wide_integer(*length));
  }
  field.read_optional("recording", source.is_recording);
  field.read_optional("log2_period", source.log2_period);
  source.notes = read_notes(field);
  source.traits = read_traits(field);
  return source;
}

battery::MadeFrom read_made_from(const Field& field) {
  battery::MadeFrom made;
  std::string kind;
  field["kind"].read(kind);
  const auto* const name = std::ranges::find(engines::kKindNames, kind);
  if (name == engines::kKindNames.end()) field["kind"].refuse("is no kind of input");
  made.kind = static_cast<engines::Kind>(name - engines::kKindNames.begin());
  std::string description;
  field["description"].read(description);
  made.description = disclosed(std::move(description));
  field["rows"].read(made.rows);
  field["row_bits"].read(made.row_bits);
  return made;
}

battery::Place read_place(const Field& field) {
  battery::Place place;
  field["first"].read(place.first);
  field["last"].read(place.last);
  if (place.last < place.first) field.refuse("ends before it starts");
  return place;
}

engines::InputPlace read_input_place(const Field& field) {
  const auto [first, last] = read_place(field);
  engines::InputPlace place{.first = first, .last = last};
  field["unit"].read(place.unit);
  field["exact"].read(place.is_exact);
  return place;
}

battery::RuledOut read_ruled_out(const Field& field) {
  battery::RuledOut bound;
  field["kind"].read(bound.kind);
  field["bound"].read(bound.bound);
  field["text"].read(bound.text);
  field.read_optional("about", bound.subject);
  return bound;
}

battery::StatisticResult read_statistic(const Field& field) {
  battery::StatisticResult statistic;
  field["id"].read(statistic.id);
  field["test"].read(statistic.test);
  field["verdict"].read(statistic.verdict);
  if (statistic.verdict != battery::StatisticVerdict::kSkipped) {
    field["statistic"].read(statistic.value);
    field["p_value"].read(statistic.p_value);
    field["log10_p"].read(statistic.log10_p);
    if (statistic.p_value < 0 || statistic.p_value > 1)
      field["p_value"].refuse("is not from 0 to 1");
  }
  field.read_optional("statistic_hidden", statistic.hides_statistic);
  field.read_optional("corrected_p_value", statistic.corrected_p_value);
  field.read_optional("log10_run_p", statistic.log10_run_p);
  field.read_optional("reason", statistic.reason);
  field.read_optional("note", statistic.note);
  field.read_optional("severity", statistic.severity);
  field.read_optional("finding", statistic.finding);
  std::uint64_t plainness = 0;
  field.read_optional("plainness", plainness);
  statistic.plainness = static_cast<int>(std::min<std::uint64_t>(plainness, INT32_MAX));
  if (const auto place = field.find("where")) statistic.where = read_place(*place);
  if (const auto place = field.find("where_in_input"))
    statistic.where_in_input = read_input_place(*place);
  field.read_optional("concerns", statistic.concerns);
  field.read_optional("tolerated", statistic.tolerated);
  field.read_optional("bytes", statistic.bytes);
  field.read_optional("first_failure_bytes", statistic.first_failure_bytes);
  if (const auto data = field.find("data")) {
    for (const std::string& name : data->keys()) (*data)[name].read(statistic.data[name]);
  }
  return statistic;
}

battery::Checkpoint read_checkpoint(const Field& field) {
  battery::Checkpoint checkpoint;
  field["bytes"].read(checkpoint.bytes);
  field["values"].read(checkpoint.values);
  field["seconds"].read(checkpoint.seconds);
  field["fingerprint"].read(checkpoint.fingerprint);
  const Field evidence = field["log10_p"];
  for (const std::string& id : evidence.keys()) evidence[id].read(checkpoint.log10_p[id]);
  return checkpoint;
}

battery::RunResult read_result(const Field& root) {
  std::string schema;
  root["schema"].read(schema);
  if (schema != kResultSchema) {
    root["schema"].refuse(fmt::format("is not '{}', which this release reads", kResultSchema));
  }
  battery::RunResult result;
  root["tool"]["version"].read(result.version);
  root.read_optional("command", result.command);
  result.source = read_source(root["source"]);
  if (const auto made = root["source"].find("made_from")) result.made_from = read_made_from(*made);
  root.read_optional("no_sample", result.hides_values);
  root["source"].read_optional("hidden_range", result.hidden_range_digest);
  root["source"]["fingerprint"].read(result.fingerprint);
  result.battery = battery::battery_from_json(root["battery"].json());
  const Field run = root["run"];
  run["bytes"].read(result.bytes);
  run["values"].read(result.values);
  run["seconds"].read(result.seconds);
  run.read_optional("stop", result.stop);
  run.read_optional("checks_finished", result.checks_finished);
  root["alpha"].read(result.alpha);
  if (result.alpha <= 0 || result.alpha > 1) root["alpha"].refuse("is not a probability");
  root.read_optional("fail_on", result.fail_on);
  root["verdict"].read(result.verdict);
  root.read_optional("log10_run_p", result.log10_run_p);
  root.read_optional("message", result.message);
  if (const auto error = root.find("error")) result.error = read_fault(*error);
  result.notes = read_notes(root);
  if (const auto bounds = root.find("rules_out")) {
    for (const Field& item : bounds->items()) result.rules_out.push_back(read_ruled_out(item));
  }
  std::set<std::string> ids;
  for (const Field& item : root["results"].items()) {
    result.results.push_back(read_statistic(item));
    if (!ids.insert(result.results.back().id).second) item["id"].refuse("occurs twice");
  }
  if (const auto checkpoints = root.find("checkpoints")) {
    for (const Field& item : checkpoints->items()) {
      result.checkpoints.push_back(read_checkpoint(item));
    }
  }
  root.read_optional("sample", result.sample);
  for (const double fraction : result.sample) {
    if (fraction < 0 || fraction >= 1) root["sample"].refuse("is not a list of fractions");
  }
  return result;
}

}  // namespace

Audit parse_audit(const std::string& text) {
  const Json json = parse_json(text);
  const Field root(json, "");
  Audit audit{read_result(root)};
  if (const auto speed = root["run"].find("speed")) {
    (*speed)["values"].read(audit.speed.emplace().values);
    (*speed)["seconds"].read(audit.speed->seconds);
    if (audit.speed->values == 0 || audit.speed->seconds <= 0) speed->refuse("is not a speed");
  }
  if (const auto diff = root.find("diff")) {
    audit.diff = read_diff(*diff);
    (*diff)["run_verdict"].read(audit.result.verdict);
  }
  return audit;
}

}  // namespace rngaudit::audit
