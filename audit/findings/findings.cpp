#include "audit/findings/findings.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include "battery/check_traits.hpp"
#include "battery/config/registry.hpp"

namespace rngaudit::audit {
namespace {

// Easiest to grasp is a relation among whole successive values, then one that can be drawn in a
// square or a cube, then one with few planes. A statistic that names no relation comes last.
std::tuple<bool, double, double> ease_of_relation(const battery::StatisticResult& statistic) {
  if (statistic.verdict != battery::StatisticVerdict::kFail) return {false, 0, 0};
  const auto read = battery::traits_of(statistic.test).relation;
  const auto relation = read == nullptr ? std::nullopt : read(statistic.data);
  if (!relation) return {false, 0, 0};
  double planes = 0;
  for (const double coefficient : relation->coefficients) planes += std::abs(coefficient);
  return {relation->of_whole_successive_values,
          1 / std::max(3.0, static_cast<double>(relation->coefficients.size())), -planes};
}

}  // namespace

std::vector<TestStatistics> statistics_by_test(const battery::RunResult& result) {
  std::vector<TestStatistics> tests;
  for (const battery::StatisticResult& statistic : result.results) {
    auto test = std::find_if(tests.begin(), tests.end(), [&](const TestStatistics& each) {
      return each.test == statistic.test;
    });
    if (test == tests.end()) test = tests.insert(test, {statistic.test, {}});
    test->statistics.push_back(&statistic);
  }
  return tests;
}

int plainness_of(const battery::StatisticResult& statistic) {
  return statistic.verdict == battery::StatisticVerdict::kFail ? statistic.plainness : 0;
}

bool is_reported_before(const battery::StatisticResult* a, const battery::StatisticResult* b) {
  const auto rank = [](const battery::StatisticResult& statistic) {
    const bool counts =
        statistic.verdict >= battery::StatisticVerdict::kSuspect && !statistic.tolerated;
    const bool is_cause = counts && battery::traits_of(statistic.test).is_root_cause;
    const int plainness = plainness_of(statistic);
    // Findings that are equally plain tie, and so stay in the battery's order.
    const auto evidence = std::tuple(statistic.severity == battery::Severity::kMajor,
                                     ease_of_relation(statistic), -statistic.log10_p);
    return std::tuple(statistic.verdict, counts, is_cause, plainness,
                      plainness > 0 ? decltype(evidence)() : evidence);
  };
  return rank(*a) > rank(*b);
}

const battery::StatisticResult& first_to_report(const Statistics& statistics) {
  return **std::min_element(statistics.begin(), statistics.end(), is_reported_before);
}

std::vector<TestStatistics> findings_of(const battery::RunResult& result) {
  std::vector<TestStatistics> tests = statistics_by_test(result);
  for (TestStatistics& test : tests) {
    std::erase_if(test.statistics, [](auto* statistic) {
      return statistic->verdict < battery::StatisticVerdict::kSuspect;
    });
    std::stable_sort(test.statistics.begin(), test.statistics.end(), is_reported_before);
  }
  std::erase_if(tests, [](const TestStatistics& test) { return test.statistics.empty(); });
  std::stable_sort(tests.begin(), tests.end(),
                   [](const TestStatistics& a, const TestStatistics& b) {
                     return is_reported_before(a.statistics[0], b.statistics[0]);
                   });
  return tests;
}

Statistics distinct_findings(const Statistics& statistics, std::size_t most) {
  Statistics distinct;
  for (const battery::StatisticResult* statistic : statistics) {
    const auto says_the_same = [&](auto* other) {
      return other->finding == statistic->finding && other->where == statistic->where;
    };
    if (distinct.size() < most && std::none_of(distinct.begin(), distinct.end(), says_the_same)) {
      distinct.push_back(statistic);
    }
  }
  return distinct;
}

}  // namespace rngaudit::audit
