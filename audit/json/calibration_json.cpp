#include "audit/json/calibration_json.hpp"

#include "audit/json/json.hpp"
#include "support/version.hpp"

namespace rngaudit::audit {
namespace {

Json p_value_summary_json(const battery::PValueSummary& summary) {
  Json json;
  json["id"] = summary.id;
  json["p_values"] = name_of(summary.honesty);
  json["runs"] = summary.runs;
  json["log10_least_p"] = summary.log10_least;
  json["levels"] = json["hits"] = Json::array();
  for (const battery::LevelCount& count : summary.levels) {
    json["levels"].push_back(count.level);
    json["hits"].push_back(count.hits);
  }
  return json;
}

}  // namespace

std::string calibration_json(const battery::Calibration& calibration) {
  Json json;
  json["schema"] = "rngaudit-calibration/1";
  json["tool"]["version"] = version();
  json["source"]["spec"] = calibration.source;
  json["source"]["bits"] = calibration.domain.bits();
  json["battery"]["name"] = calibration.battery;
  json["runs"] = calibration.runs;
  json["bytes_per_run"] = calibration.bytes_per_run;
  json["alpha"] = calibration.alpha;
  json["failures"] = calibration.failures;
  json["clean"] = calibration.is_clean();
  json["whole_run"] = p_value_summary_json(calibration.whole_run);
  json["statistics"] = Json::array();
  for (const battery::PValueSummary& summary : calibration.statistics) {
    json["statistics"].push_back(p_value_summary_json(summary));
  }
  return to_text(json);
}

}  // namespace rngaudit::audit
