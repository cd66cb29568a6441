#include "audit/json/analysis_json.hpp"

#include <array>

#include "audit/json/json.hpp"
#include "support/version.hpp"

namespace rngaudit::audit {
namespace {

Json spectral_rows_json(const std::vector<engines::SpectralRow>& rows) {
  Json list = Json::array();
  for (const engines::SpectralRow& row : rows) {
    list.push_back({{"dimension", row.dimension},
                    {"nu_squared", row.nu_squared},
                    {"merit", row.merit},
                    {"distance", row.distance},
                    {"planes", row.planes},
                    {"shortest_vector", row.normal}});
  }
  return list;
}

}  // namespace

std::string analysis_json(const engines::Analysis& analysis) {
  constexpr std::array kStatuses = {"fact", "holds", "fails", "unknown"};
  const auto or_null = [](const auto& value) { return value ? Json(*value) : Json(); };
  const auto digits = [](const auto& number) { return number ? Json(number->decimal) : Json(); };
  Json reasons = Json::array();
  for (const engines::Reason& reason : analysis.reasons) {
    reasons.push_back(
        {{"status", kStatuses.at(static_cast<std::size_t>(reason.status))}, {"text", reason.text}});
  }
  Json json = {{"schema", "rngaudit-analysis/1"},
               {"tool", {{"version", version()}}},
               {"source", {{"spec", analysis.spec}, {"seed", or_null(analysis.seed)}}},
               {"recurrence", analysis.recurrence},
               {"period", digits(analysis.period)},
               {"log2_period", analysis.period ? Json(analysis.period->log2) : Json()},
               {"full_period", or_null(analysis.full_period)},
               {"longest_period", digits(analysis.longest_period)},
               {"tail", or_null(analysis.tail)},
               {"reasoning", reasons},
               {"lattice", analysis.lattice},
               {"spectral", spectral_rows_json(analysis.spectral)}};
  if (!analysis.orbit_spectral.empty()) {
    json["orbit_spectral"] = spectral_rows_json(analysis.orbit_spectral);
  }
  return to_text(json);
}

}  // namespace rngaudit::audit
