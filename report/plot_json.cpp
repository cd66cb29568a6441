#include "report/plot_json.hpp"

#include <algorithm>
#include <array>

#include "audit/findings/findings.hpp"
#include "audit/json/json.hpp"
#include "battery/check_traits.hpp"
#include "battery/config/registry.hpp"
#include "support/printable.hpp"

namespace rngaudit::report {
namespace {

constexpr std::size_t kBytesOfNumber = 22;  // A double in full, and its comma.

// The words of `Row.plot` in report/web/run.js.
const char* plot_word(battery::CheckTraits::Plot plot) {
  constexpr std::array kWords = {"by-series", "value-cells", "histogram", "quantiles"};
  return kWords.at(static_cast<std::size_t>(plot));
}

// For each checkpoint, the least log10 p among the statistics of `test`; null where none ran.
audit::Json evidence_json(const battery::RunResult& result, const audit::TestRows& test) {
  audit::Json json;
  json["test"] = printable(test.test);
  std::optional<std::uint64_t> failure;
  for (const battery::StatisticResult* row : test.rows) {
    if (row->first_failure_bytes && (!failure || row->first_failure_bytes < failure)) {
      failure = row->first_failure_bytes;
    }
  }
  json["failsAt"] = failure ? audit::Json(*failure) : audit::Json();
  audit::Json& series = json["log10p"] = audit::Json::array();
  for (const battery::Checkpoint& checkpoint : result.checkpoints) {
    std::optional<double> least;
    for (const battery::StatisticResult* row : test.rows) {
      const auto found = checkpoint.log10_p.find(row->id);
      if (found != checkpoint.log10_p.end()) least = std::min(least.value_or(0), found->second);
    }
    series.push_back(least ? audit::Json(*least) : audit::Json());
  }
  return json;
}

// The most telling row of every test comes before the second of any, so each finding has a picture.
audit::Rows rows_by_worth(const battery::RunResult& result) {
  std::vector<std::pair<std::size_t, const battery::StatisticResult*>> placed;
  for (audit::TestRows& test : audit::rows_by_test(result)) {
    std::stable_sort(test.rows.begin(), test.rows.end(), audit::is_more_telling);
    for (std::size_t i = 0; i < test.rows.size(); ++i) placed.emplace_back(i, test.rows[i]);
  }
  std::stable_sort(placed.begin(), placed.end(), [](const auto& a, const auto& b) {
    return a.first != b.first ? a.first < b.first : audit::is_more_telling(a.second, b.second);
  });
  audit::Rows rows;
  for (const auto& each : placed) rows.push_back(each.second);
  return rows;
}

audit::Json rows_json(const battery::RunResult& result, std::size_t most_bytes) {
  audit::Json rows = audit::Json::array();
  for (const battery::StatisticResult* row : rows_by_worth(result)) {
    if (row->data.empty() && row->verdict < battery::StatisticVerdict::kSuspect) continue;
    audit::Json json;
    json["id"] = printable(row->id);
    json["test"] = printable(row->test);
    json["verdict"] = audit::name_of(row->verdict);
    json["plot"] = plot_word(battery::traits_of(row->test).plot);
    json["data"] = audit::Json::object();
    for (const auto& [name, series] : row->data) json["data"][name] = series;
    const std::size_t size = audit::to_text(json).size();
    if (size <= most_bytes) {
      most_bytes -= size;
    } else {
      json["data"] = audit::Json::object();
    }
    rows.push_back(std::move(json));
  }
  return rows;
}

audit::Json run_json(const battery::RunResult& result, std::size_t most_bytes) {
  const engines::Domain& domain = result.source.domain;
  audit::Json json;
  json["kind"] = audit::name_of(domain.kind);
  json["bits"] = domain.bits();
  json["low"] = static_cast<double>(domain.low);
  json["size"] = static_cast<double>(domain.size());
  json["alpha"] = result.alpha;
  audit::Json& bytes = json["bytes"] = audit::Json::array();
  for (const battery::Checkpoint& checkpoint : result.checkpoints)
    bytes.push_back(checkpoint.bytes);
  audit::Json& evidence = json["evidence"] = audit::Json::array();
  for (const audit::TestRows& test : audit::rows_by_test(result))
    evidence.push_back(evidence_json(result, test));
  most_bytes -= std::min(most_bytes, audit::to_text(json).size());

  std::vector<double> sample = result.sample;
  sample.resize(std::min(sample.size(), most_bytes * 3 / 4 / kBytesOfNumber));
  json["sample"] = sample;
  json["rows"] = rows_json(result, most_bytes - sample.size() * kBytesOfNumber);
  return json;
}

}  // namespace

std::string plot_json(const std::vector<const battery::RunResult*>& runs, std::size_t most_bytes) {
  audit::Json json = audit::Json::array();
  for (const battery::RunResult* run : runs)
    json.push_back(run_json(*run, most_bytes / runs.size()));
  return audit::to_text(json);
}

}  // namespace rngaudit::report
