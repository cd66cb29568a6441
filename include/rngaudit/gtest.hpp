// Matchers for GoogleTest. Link with rngaudit::rngaudit and GTest::gmock.
//
//   EXPECT_THAT(rngaudit::test(MyEngine(1)), rngaudit::Passes());
//
// GoogleTest prints the result of a failed match, and that is the verdict and the findings.
#pragma once

#include <gmock/gmock.h>

#include <algorithm>

#include "rngaudit/rngaudit.hpp"

namespace rngaudit {

// An incomplete run or an error does not pass.
MATCHER(Passes, negation ? "does not pass the battery" : "passes the battery") {
  return arg.passed();
}

// For a known flaw. `name` is that of a test, or the id of a statistic.
MATCHER_P(FailsTest, name, std::string(negation ? "does not fail " : "fails ") + name) {
  return std::any_of(arg.statistics.begin(), arg.statistics.end(), [&](const TestStatistic& row) {
    return row.verdict == "fail" && (row.test == name || row.id == name);
  });
}

}  // namespace rngaudit
