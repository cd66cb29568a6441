#include "support/text.hpp"

#include <gtest/gtest.h>

#include <vector>

namespace rngaudit::testing {
namespace {

std::pair<std::string, std::string> both_forms(const Text& text) {
  return {text.revealed(Secrecy::kShowValues), text.revealed(Secrecy::kHideValues)};
}

void expect_forms(const Text& text, const std::string& shown, const std::string& hidden) {
  EXPECT_EQ(both_forms(text), std::pair(shown, hidden));
}

TEST(Text, HidesWhateverNobodyVouchedFor) {
  expect_forms(std::string("key 1234"), "key 1234", "[hidden]");
  expect_forms(say("{:#x} and {}", 255, std::string("abc")), "0xff and abc",
               "[hidden] and [hidden]");
  expect_forms(say("{:.{}f} is {}", 0.126, disclosed(2), "low"), "0.13 is low", "[hidden] is low");
}

TEST(Text, KeepsLiteralsAndWhatIsDisclosed) {
  expect_forms("a fact", "a fact", "a fact");
  expect_forms(say("{:.1f} of {}", disclosed(0.25 + 1), count_text(16384)), "1.2 of 16,384",
               "1.2 of 16,384");
  EXPECT_TRUE(Text(std::string()).revealed(Secrecy::kHideValues).empty());
}

TEST(Text, KeepsItsHiddenPartsWhenJoinedOrNested) {
  const Text value = say("the value {}", 7);
  expect_forms(say("{} comes {} times", value, disclosed(3)) + "!", "the value 7 comes 3 times!",
               "the value [hidden] comes 3 times!");
  expect_forms(value.or_else("one value"), "the value 7", "one value");
  expect_forms(value.or_else(say("{}", 7)), "the value 7", "[hidden]");
}

TEST(Guarded, IsRevealedOnlyIfDisclosedOrShown) {
  const Guarded<double> value = 0.5, count = disclosed(3.0);
  EXPECT_EQ(value.revealed(Secrecy::kShowValues), 0.5);
  EXPECT_EQ(value.revealed(Secrecy::kHideValues), 0);
  EXPECT_EQ(count.revealed(Secrecy::kHideValues), 3);
  EXPECT_EQ(Guarded<double>(*count).revealed(Secrecy::kHideValues), 0);
}

}  // namespace
}  // namespace rngaudit::testing
