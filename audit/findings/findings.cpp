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
std::tuple<bool, double, double> ease_of_relation(const battery::StatisticResult& row) {
  if (row.verdict != battery::StatisticVerdict::kFail) return {false, 0, 0};
  const auto read = battery::traits_of(row.test).relation;
  const auto relation = read == nullptr ? std::nullopt : read(row.data);
  if (!relation) return {false, 0, 0};
  double planes = 0;
  for (const double coefficient : relation->coefficients) planes += std::abs(coefficient);
  return {relation->of_whole_successive_values,
          1 / std::max(3.0, static_cast<double>(relation->coefficients.size())), -planes};
}

}  // namespace

std::vector<TestRows> rows_by_test(const battery::RunResult& result) {
  std::vector<TestRows> tests;
  for (const battery::StatisticResult& row : result.results) {
    auto test = std::find_if(tests.begin(), tests.end(),
                             [&](const TestRows& each) { return each.test == row.test; });
    if (test == tests.end()) test = tests.insert(test, {row.test, {}});
    test->rows.push_back(&row);
  }
  return tests;
}

int plainness_of(const battery::StatisticResult& row) {
  return row.verdict == battery::StatisticVerdict::kFail ? row.plainness : 0;
}

bool is_more_telling(const battery::StatisticResult* a, const battery::StatisticResult* b) {
  const auto rank = [](const battery::StatisticResult& row) {
    const bool counts = row.verdict >= battery::StatisticVerdict::kSuspect && !row.tolerated;
    const bool is_cause = counts && battery::traits_of(row.test).is_root_cause;
    const int plainness = plainness_of(row);
    // Findings that are equally plain tie, and so stay in the battery's order.
    const auto evidence =
        std::tuple(row.severity == battery::Severity::kMajor, ease_of_relation(row), -row.log10_p);
    return std::tuple(row.verdict, counts, is_cause, plainness,
                      plainness > 0 ? decltype(evidence)() : evidence);
  };
  return rank(*a) > rank(*b);
}

const battery::StatisticResult& most_telling(const Rows& rows) {
  return **std::min_element(rows.begin(), rows.end(), is_more_telling);
}

std::vector<TestRows> findings_of(const battery::RunResult& result) {
  std::vector<TestRows> tests = rows_by_test(result);
  for (TestRows& test : tests) {
    std::erase_if(test.rows,
                  [](auto* row) { return row->verdict < battery::StatisticVerdict::kSuspect; });
    std::stable_sort(test.rows.begin(), test.rows.end(), is_more_telling);
  }
  std::erase_if(tests, [](const TestRows& test) { return test.rows.empty(); });
  std::stable_sort(tests.begin(), tests.end(), [](const TestRows& a, const TestRows& b) {
    return is_more_telling(a.rows[0], b.rows[0]);
  });
  return tests;
}

Rows distinct_findings(const Rows& rows, std::size_t most) {
  Rows distinct;
  for (const battery::StatisticResult* row : rows) {
    const auto says_the_same = [&](auto* other) {
      return other->finding == row->finding && other->where == row->where;
    };
    if (distinct.size() < most && std::none_of(distinct.begin(), distinct.end(), says_the_same)) {
      distinct.push_back(row);
    }
  }
  return distinct;
}

}  // namespace rngaudit::audit
