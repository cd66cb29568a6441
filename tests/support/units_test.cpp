#include "support/units.hpp"

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "support/error.hpp"
#include "support/suggest.hpp"
#include "tests/support/layer_names.hpp"

namespace rngaudit {
namespace {

TEST(Units, SizesArePowersOf1024) {
  EXPECT_EQ(parse_size("300", "size"), 300U);
  EXPECT_EQ(parse_size("64K", "size"), 65536U);
  EXPECT_EQ(parse_size("1.5 GiB", "size"), 1610612736U);
  EXPECT_EQ(parse_size("4gb", "size"), 4294967296U);
  EXPECT_EQ(parse_size("2^40", "size"), 1099511627776U);
}

TEST(Units, WhatIsNoSizeIsRefused) {
  for (const char* text : {"", "0", "-1", "G", "4X", "4Gx", "nan", "inf", "2^64", "2^", "0.1"}) {
    EXPECT_THROW(parse_size(text, "size"), Error) << text;
  }
}

TEST(Units, EveryPlainSizeIsReadExactly) {
  EXPECT_TRUE(rc::check([](std::uint64_t bytes) {
    RC_PRE(bytes > 0U);
    RC_ASSERT(parse_size(std::to_string(bytes), "size") == bytes);
  }));
}

TEST(Units, Durations) {
  EXPECT_EQ(parse_seconds("30", "time"), 30);
  EXPECT_EQ(parse_seconds("500ms", "time"), 0.5);
  EXPECT_EQ(parse_seconds("2h", "time"), 7200);
  EXPECT_THROW(parse_seconds("soon", "time"), Error);
  EXPECT_THROW(parse_seconds("0s", "time"), Error);
}

TEST(Units, Formats) {
  EXPECT_EQ(format_size(1000), "1000 B");
  EXPECT_EQ(format_size(65536), "64 KiB");
  EXPECT_EQ(format_size(1610612736), "1.5 GiB");
  EXPECT_EQ(format_count(999), "999");
  EXPECT_EQ(format_count(1234567), "1,234,567");
}

TEST(Suggest, NamesTheNearest) {
  const std::vector<std::string> names = {"ks", "gap", "autocorrelation", "serial"};
  EXPECT_EQ(suggest_nearest("seriel", names), "Did you mean 'serial'?");
  EXPECT_EQ(suggest_nearest("auto", names), "Did you mean 'autocorrelation'?");
}

}  // namespace
}  // namespace rngaudit
