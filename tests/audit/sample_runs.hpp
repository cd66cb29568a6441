#pragma once

#include <string>
#include <vector>

#include "battery/result.hpp"
#include "tests/support/layer_names.hpp"

// Results that are built by hand, so that tests of reports do not depend on any check.
namespace rngaudit::sample_runs {

constexpr std::uint64_t kKiB = 1024;
constexpr std::uint64_t kMiB = 1024 * kKiB;

inline StatisticResult passing(const std::string& id, double log10_p = -0.5) {
  return {.id = id,
          .test = id.substr(0, id.find('/')),
          .verdict = StatisticVerdict::kPass,
          .p_value = 0.3,
          .log10_p = log10_p};
}

inline StatisticResult failing(const std::string& id, std::uint64_t first_failure_bytes,
                               Severity severity = Severity::kMajor) {
  StatisticResult statistic = passing(id, -400);
  statistic.verdict = StatisticVerdict::kFail;
  statistic.p_value = 0;
  statistic.severity = severity;
  statistic.finding = "The flaw of " + id + ".";
  statistic.first_failure_bytes = first_failure_bytes;
  return statistic;
}

// A run of 32-bit words, with checkpoints from 64 KiB. Runs share values if they share `stream`.
inline RunResult run_of(std::vector<StatisticResult> statistics, const std::string& stream = "a",
                        std::uint64_t bytes = 64 * kMiB) {
  RunResult run{.version = "1.0", .source = {.spec = "mine", .seed = "1"}, .alpha = 1e-6};
  run.battery.name = "own";
  run.bytes = bytes;
  run.values = bytes / 4;
  run.verdict = Verdict::kPass;
  for (std::uint64_t at = 64 * kKiB; at <= bytes; at *= 2) {
    run.fingerprint = stream + std::to_string(at);
    run.checkpoints.push_back({at, at / 4, 0, run.fingerprint});
  }
  for (StatisticResult& statistic : statistics) {
    statistic.bytes = bytes;
    if (statistic.verdict == StatisticVerdict::kFail) run.verdict = Verdict::kFail;
    if (run.battery.checks.empty() || run.battery.checks.back().test != statistic.test) {
      run.battery.checks.push_back({statistic.test});
    }
  }
  run.results = std::move(statistics);
  return run;
}

}  // namespace rngaudit::sample_runs
