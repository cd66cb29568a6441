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
audit::Json evidence_json(const battery::RunResult& result, const audit::TestStatistics& test) {
  audit::Json json;
  json["test"] = printable(test.test);
  std::optional<std::uint64_t> failure;
  for (const battery::StatisticResult* statistic : test.statistics) {
    if (statistic->first_failure_bytes && (!failure || statistic->first_failure_bytes < failure)) {
      failure = statistic->first_failure_bytes;
    }
  }
  json["failsAt"] = failure ? audit::Json(*failure) : audit::Json();
  audit::Json& series = json["log10p"] = audit::Json::array();
  for (const battery::Checkpoint& checkpoint : result.checkpoints) {
    std::optional<double> least;
    for (const battery::StatisticResult* statistic : test.statistics) {
      const auto found = checkpoint.log10_p.find(statistic->id);
      if (found != checkpoint.log10_p.end()) least = std::min(least.value_or(0), found->second);
    }
    series.push_back(least ? audit::Json(*least) : audit::Json());
  }
  return json;
}

// The most telling statistic of every test comes before the second of any, so each finding has a
// picture.
audit::Statistics statistics_by_worth(const battery::RunResult& result) {
  std::vector<std::pair<std::size_t, const battery::StatisticResult*>> placed;
  for (audit::TestStatistics& test : audit::statistics_by_test(result)) {
    std::stable_sort(test.statistics.begin(), test.statistics.end(), audit::is_reported_before);
    for (std::size_t i = 0; i < test.statistics.size(); ++i)
      placed.emplace_back(i, test.statistics[i]);
  }
  std::stable_sort(placed.begin(), placed.end(), [](const auto& a, const auto& b) {
    return a.first != b.first ? a.first < b.first : audit::is_reported_before(a.second, b.second);
  });
  audit::Statistics statistics;
  for (const auto& each : placed) statistics.push_back(each.second);
  return statistics;
}

audit::Json statistics_json(const battery::RunResult& result, std::size_t most_bytes) {
  audit::Json statistics = audit::Json::array();
  for (const battery::StatisticResult* statistic : statistics_by_worth(result)) {
    if (statistic->data.empty() && statistic->verdict < battery::StatisticVerdict::kSuspect)
      continue;
    audit::Json json;
    json["id"] = printable(statistic->id);
    json["test"] = printable(statistic->test);
    json["verdict"] = audit::name_of(statistic->verdict);
    json["plot"] = plot_word(battery::traits_of(statistic->test).plot);
    json["data"] = audit::Json::object();
    for (const auto& [name, series] : statistic->data) json["data"][name] = series;
    const std::size_t size = audit::to_text(json).size();
    if (size <= most_bytes) {
      most_bytes -= size;
    } else {
      json["data"] = audit::Json::object();
    }
    statistics.push_back(std::move(json));
  }
  return statistics;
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
  for (const audit::TestStatistics& test : audit::statistics_by_test(result))
    evidence.push_back(evidence_json(result, test));
  most_bytes -= std::min(most_bytes, audit::to_text(json).size());

  std::vector<double> sample = result.sample;
  sample.resize(std::min(sample.size(), most_bytes * 3 / 4 / kBytesOfNumber));
  json["sample"] = sample;
  json["statistics"] = statistics_json(result, most_bytes - sample.size() * kBytesOfNumber);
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
