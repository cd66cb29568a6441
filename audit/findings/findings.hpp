#pragma once

#include <string>
#include <vector>

#include "battery/result.hpp"

namespace rngaudit::audit {

using Rows = std::vector<const battery::StatisticResult*>;

// The results of one test. The pointers are into the RunResult that they came from.
struct TestRows {
  std::string test;
  Rows rows;
};

// Every test of the run, in the battery's order.
std::vector<TestRows> rows_by_test(const battery::RunResult& result);

// Only a failure can explain others, so this is 0 for any other verdict.
int plainness_of(const battery::StatisticResult& row);

// Puts first what a reader should see first: failures before suspicions, those that count before
// the tolerated, a root cause before its effects, a plain fact about the values before all else,
// major before minor, a named relation before a count, then the smaller p-value.
bool is_more_telling(const battery::StatisticResult* a, const battery::StatisticResult* b);

// Requires at least one row.
const battery::StatisticResult& most_telling(const Rows& rows);

// The tests that did not pass, each with only its statistics that did not; the most telling first.
std::vector<TestRows> findings_of(const battery::RunResult& result);

// The first `most` of `rows` that each say something different.
Rows distinct_findings(const Rows& rows, std::size_t most);

}  // namespace rngaudit::audit
