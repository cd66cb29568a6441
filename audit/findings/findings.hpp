#pragma once

#include <string>
#include <vector>

#include "battery/result.hpp"

namespace rngaudit::audit {

using Statistics = std::vector<const battery::StatisticResult*>;

// The results of one test. The pointers are into the RunResult that they came from.
struct TestStatistics {
  std::string test;
  Statistics statistics;
};

// Every test of the run, in the battery's order.
std::vector<TestStatistics> statistics_by_test(const battery::RunResult& result);

// Only a failure can explain others, so this is 0 for any other verdict.
int plainness_of(const battery::StatisticResult& statistic);

// Puts first what a reader should see first: failures before suspicions, those that count before
// the tolerated, a root cause before its effects, a plain fact about the values before all else,
// major before minor, a named relation before a count, then the smaller p-value.
bool is_reported_before(const battery::StatisticResult* a, const battery::StatisticResult* b);

// Requires at least one statistic.
const battery::StatisticResult& first_to_report(const Statistics& statistics);

// The tests that did not pass, each with only its statistics that did not; the most telling first.
std::vector<TestStatistics> findings_of(const battery::RunResult& result);

// The first `most` of `statistics` that each say something different.
Statistics distinct_findings(const Statistics& statistics, std::size_t most);

}  // namespace rngaudit::audit
