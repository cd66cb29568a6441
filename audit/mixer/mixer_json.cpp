#include <cmath>

#include "audit/json/facts_json.hpp"
#include "audit/json/json.hpp"
#include "audit/mixer/audit_mixer.hpp"
#include "battery/config/battery_json.hpp"
#include "support/version.hpp"

namespace rngaudit::audit {
namespace {

Json grid_stream_json(const battery::GridStream& stream) {
  Json json;
  json["reversed"] = stream.form.reversed;
  json["complemented"] = stream.form.complemented;
  json["rotation"] = stream.form.rotation;
  json["verdict"] = name_of(stream.verdict);
  json["bytes"] = stream.bytes;
  if (stream.verdict == battery::Verdict::kFail)
    json["first_failure_bytes"] = stream.first_failure_bytes;
  json["log10_run_p"] = stream.log10_run_p;
  const battery::StatisticResult* const finding = main_finding(stream);
  if (finding == nullptr) return json;
  json["id"] = finding->id;
  json["finding"] = finding->finding;
  json["log10_p"] = finding->log10_p;
  for (const battery::StatisticResult& statistic : stream.findings)
    json["ids"].push_back(statistic.id);
  return json;
}

Json avalanche_json(const battery::MixerGrid& grid, const battery::Avalanche& avalanche) {
  Json json;
  json["verdict"] = name_of(grid.avalanche_verdict);
  json["log10_run_p"] = grid.avalanche_log10_run_p;
  json["samples"] = avalanche.samples;
  json["worst"] = {{"input_bit", avalanche.worst_input_bit},
                   {"output_bit", avalanche.worst_output_bit},
                   {"rate", avalanche.rate(avalanche.worst_input_bit, avalanche.worst_output_bit)}};
  for (int input = 0; input < avalanche.bits; ++input) {
    Json& row = json["rates"].emplace_back();
    for (int output = 0; output < avalanche.bits; ++output)
      row.push_back(std::round(1e6 * avalanche.rate(input, output)) / 1e6);
  }
  return json;
}

}  // namespace

std::string json_report(const battery::MixerGrid& grid) {
  Json json;
  json["schema"] = "rngaudit-mixer/1";
  json["tool"]["version"] = version();
  json["command"] = grid.command;
  json["source"] = {{"spec", grid.spec}, {"bits", grid.bits}};
  json["battery"] = battery::battery_to_json(grid.battery);
  json["run"] = {{"bytes", grid.bytes()}, {"seconds", grid.seconds}, {"stop", name_of(grid.stop)}};
  json["alpha"] = grid.alpha;
  json["verdict"] = name_of(grid.verdict);
  json["log10_run_p"] = grid.log10_run_p;
  if (!grid.message.empty()) json["message"] = grid.message;
  write_notes(json, grid.notes, Secrecy::kHideValues);
  json["failed_streams"] = grid.count(battery::Verdict::kFail);
  json["streams"] = Json::array();
  for (const battery::GridStream& stream : grid.streams)
    json["streams"].push_back(grid_stream_json(stream));
  if (grid.avalanche) json["avalanche"] = avalanche_json(grid, *grid.avalanche);
  return to_text(json);
}

}  // namespace rngaudit::audit
