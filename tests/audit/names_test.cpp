#include "audit/findings/names.hpp"
#include "tests/support/layer_names.hpp"

#include <gtest/gtest.h>

namespace rngaudit {
namespace {

TEST(Names, AreThoseOfTheJsonFormat) {
  EXPECT_EQ(name_of(Verdict::kIncomplete), "incomplete");
  EXPECT_EQ(name_of(StatisticVerdict::kSkipped), "skipped");
  EXPECT_EQ(name_of(Severity::kMinor), "minor");
}

}  // namespace
}  // namespace rngaudit
