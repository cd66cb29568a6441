#include <fmt/format.h>
#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <cmath>
#include <cstdlib>
#include <random>

#include "input/text/parse_number.hpp"
#include "input/text/plain_numbers.hpp"
#include "input/values/integer_range.hpp"
#include "tests/support/input_harness.hpp"

namespace rngaudit {
namespace {

using namespace std::string_view_literals;
using testing::read_input;

std::optional<Number> parsed_number(std::string text) {
  const std::size_t size = text.size();
  text.append(16, '\0');
  Number number;
  if (parse_number(text.data(), {}, number) != text.data() + size) return {};
  return number;
}

TEST(ParseNumber, AgreesWithStrtod) {
  std::mt19937_64 random(1);
  for (int round = 0; round < 30000; ++round) {
    std::string text = std::to_string(random() % 10000000000000000000U >> random() % 64);
    text.insert(0, random() % 3, '0');
    text.insert(random() % 3 == 0 ? random() % text.size() : 0, ".");
    if (random() % 2 == 0) text.insert(0, "0");
    if (random() % 4 == 0) text += fmt::format("e{}", static_cast<int>(random() % 80) - 40);
    ASSERT_EQ(to_double(parsed_number(text).value()), std::strtod(text.c_str(), nullptr)) << text;
  }
}

TEST(ParseNumber, ReadsEveryWordBack) {
  EXPECT_TRUE(rc::check([](std::uint64_t drawn, bool high) {
    const std::uint64_t word = high ? ~drawn : drawn;
    for (const char* form : {"{}", "{:#x}", "{:#X}", "{:025}", "+{}.000", "{}0e-1"}) {
      const auto number = parsed_number(fmt::format(fmt::runtime(form), word));
      RC_ASSERT(static_cast<bool>(number && to_integer(*number) == Int128{word}));
    }
  }));
}

TEST(PlainNumbers, AgreeWithTheGeneralParser) {
  std::mt19937_64 random(1);
  const PlainNumberScanner scanner(" \n", '.');
  std::size_t taken = 0;
  for (int round = 0; round < 20000; ++round) {
    std::string word = std::to_string(random() >> (round % 2 == 0 ? random() % 64 : 0));
    if (random() % 8 == 0) word += '9';
    if (random() % 2 == 0) word.insert(random() % word.size(), random() % 2 == 0 ? "." : "0.");
    const std::size_t indent = random() % 70;
    const std::string padded = std::string(indent, ' ') + word + "\n" + std::string(64, '\0');
    std::string_view text(padded.data(), padded.size() - 64);
    std::array<Number, 2> numbers;
    std::uint64_t line = 1;
    if (scanner.scan_list(text, line, numbers) == 0) {
      ASSERT_EQ(text, word + "\n");
      continue;
    }
    const Number expected = parsed_number(word).value();
    ASSERT_EQ(numbers[0].digits, expected.digits) << word;
    ASSERT_EQ(numbers[0].exponent, expected.exponent) << word;
    ++taken;
  }
  EXPECT_GT(taken, 10000U);
}

TEST(ParseNumber, NeverWrapsAround) {
  for (const char* text : {"18446744073709551616", "18446744073709551619", "18446744073709551616.0",
                           "28446744073709551616", "1e20", "1e99999999999", "0.5"}) {
    EXPECT_FALSE(to_integer(parsed_number(text).value())) << text;
  }
  for (const char* text : {"", "-", ".", "1e", "0x", "1.2.3", "0x10000000000000000"}) {
    EXPECT_FALSE(parsed_number(text)) << text;
  }
}

TEST(IntegerRange, FindsNoOutlierInUniformSamples) {
  std::mt19937_64 random(1);
  for (int round = 0; round < 3000; ++round) {
    const std::uint64_t size = 2 + (random() >> (1 + random() % 63));
    std::vector<Int128> sample(1 + random() % 300);
    for (Int128& value : sample) value = 3 + random() % size;
    const Domain range = infer_integer_range(sample);
    ASSERT_FALSE(find_outlier(sample));
    ASSERT_TRUE(range.low <= std::ranges::min(sample));
    ASSERT_TRUE(range.low + range.max >= std::ranges::max(sample));
  }
}

// Inputs long enough that tokens, rows and comments straddle the reader's refills.
TEST(Input, DoesNotDependOnHowTheBytesArrive) {
  constexpr std::array kForms = {"{1} # remark\r\n", "{0};\"{1}\"\n",
                                 "{{\"i\": {0}, \"x\": {1}}}\n", "{0}: {1}, {1}\n", "[{1:#x}],"};
  for (const char* form : kForms) {
    std::mt19937 random(1);
    std::string text;
    std::uint64_t last = 0;
    for (int row = 0; row < 8000; ++row)
      text += fmt::format(fmt::runtime(form), row, last = random());
    const auto whole = read_input(text);
    ASSERT_EQ(whole.error, "") << form;
    EXPECT_EQ(whole.values.back(), last) << form;
    for (const std::size_t piece : {3, 61})
      EXPECT_TRUE(whole == read_input(text, {}, piece)) << form;
  }
}

TEST(Input, SurvivesAnyMixOfItsSyntax) {
  const auto piece =
      rc::gen::element("0"sv, "1"sv, "27"sv, ".5"sv, ","sv, ";"sv, "\n"sv, "\n"sv, " "sv, "\""sv,
                       "x"sv, "e"sv, "["sv, "]"sv, "{\"x\":"sv, "-"sv);
  EXPECT_TRUE(rc::check([&](std::uint8_t format, std::uint8_t flags) {
    std::string text = {static_cast<char>(format % 32), static_cast<char>(flags % 16)};
    for (const auto part : *rc::gen::container<std::vector<std::string_view>>(piece)) text += part;
    RC_ASSERT(testing::reads_consistently(text));
  }));
}

}  // namespace
}  // namespace rngaudit
