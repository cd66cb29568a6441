#include <fmt/format.h>
#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <cmath>
#include <cstdlib>
#include <random>

#include "audit/source/open_source.hpp"
#include "engines/declared_domain.hpp"
#include "engines/external/build_cache.hpp"
#include "engines/external/shell_words.hpp"
#include "engines/reseedable.hpp"
#include "input/text/parse_number.hpp"
#include "input/text/plain_numbers.hpp"
#include "input/values/integer_range.hpp"
#include "tests/support/input_harness.hpp"

namespace rngaudit {
namespace {

using namespace std::string_view_literals;
using ::testing::ElementsAre;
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

TEST(DeclaredDomain, TakesPowersAndSigns) {
  EXPECT_EQ(declared_domain({.range = "1..2^31-2"}), Domain::of_range(1, 2147483646));
  EXPECT_EQ(declared_domain({.range = "-2^7..0x7f"}), Domain::of_range(-128, 127));
  EXPECT_EQ(declared_domain({.range = "0..2^64-1"}), Domain::of_bits(64));
  for (const char* text : {"0..2^64", "1..1", "1..", "..", "0.5..1", "0..9^99"}) {
    EXPECT_THROW(declared_domain({.range = text}), Error) << text;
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

std::vector<double> printed_reals(int count, int decimals, const std::function<double()>& draw) {
  std::vector<double> values(count);
  for (double& value : values) value = std::stod(fmt::format("{:.{}f}", draw(), decimals));
  return values;
}

// Every multiple of 1/1000 is as near a multiple of 1/800 as printing could have moved it.
TEST(RealGrid, PrintingAloneMakesNoLattice) {
  std::mt19937_64 random(1);
  for (const int width : {1, 3, 7, 100}) {
    std::uint64_t steps = width;
    for (int decimals = 1; decimals <= 9; ++decimals) {
      steps *= 10;
      for (const int count : {30, 300, 3000}) {
        const auto values =
            printed_reals(count, decimals, [&] { return width * std::ldexp(random() >> 11, -53); });
        EXPECT_EQ(infer_real_grid(values, {.range = fmt::format("0..{}", width)}).steps, steps)
            << count;
      }
    }
  }
}

TEST(RealGrid, FindsALatticeBehindFewDecimals) {
  std::mt19937_64 random(1);
  for (const std::uint64_t steps : {360, 500, 1024, 2000, 3000, 4096, 5000, 7919}) {
    const auto values = printed_reals(5000, 4, [&] {
      return static_cast<double>(random() % steps) / static_cast<double>(steps);
    });
    EXPECT_EQ(infer_real_grid(values, {}).steps, steps);
  }
}

TEST(SlowRealGrid, SixDigitsShareFloatsUnevenly) {
  std::mt19937_64 random(1);
  for (const int bits : {24, 53}) {
    std::vector<double> values(1 << 18);
    for (double& value : values) {
      value = std::stod(fmt::format("{:g}", std::ldexp(random() >> (64 - bits), -bits)));
    }
    EXPECT_EQ(infer_real_grid(values, {}).steps, bits == 24 ? 100000U : 1000000U);
  }
}

TEST(ShellWords, UndoQuoting) {
  EXPECT_TRUE(rc::check([](const std::vector<std::string>& words) {
    std::string command;
    for (const std::string& word : words) {
      command += " '";
      for (const char letter : word) command += letter == '\'' ? "'\\''" : std::string(1, letter);
      command += "'";
    }
    RC_ASSERT(static_cast<bool>(split_shell_words(command, "it") == words));
  }));
}

TEST(BuildCache, ReadsMakeRules) {
  EXPECT_THAT(parse_dependencies("library: a.c b\\ c.h \\\n d$$\\#.h\nlibrary: e.c\n"),
              ElementsAre("a.c", "b c.h", "d$#.h", "e.c"));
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

TEST(OpenNumbers, KeepsValuesAndResolutions) {
  OpenedNumbers opened = open_numbers("exec:printf 'x\\n-1.250\\n3e2\\n'");
  std::array<Number, 4> numbers;
  ASSERT_EQ(opened.reader->read(numbers, {}), 2U);
  EXPECT_EQ(to_double(numbers[0]), -1.25);
  EXPECT_EQ(numbers[0].exponent, -3);
  EXPECT_EQ(numbers[1].exponent, 2);
  EXPECT_THAT(opened.reader->locate(numbers[1].place), ::testing::EndsWith("line 3"));
  EXPECT_THROW(open_numbers("pcg32"), Error);
}

TEST(Reseedable, ACommandIsReadAsItsFirstRunWas) {
  const auto source = open_source("exec:echo 3 -5 9 {seed}", {.seed = "4"});
  std::array<std::uint64_t, 8> offsets{};
  ASSERT_TRUE(dynamic_cast<Reseedable&>(*source).read_first_values(std::array<Int128, 2>{-2, 7},
                                                                   offsets, {}));
  const auto low = static_cast<std::int64_t>(source->info().domain.low);
  EXPECT_EQ(static_cast<std::int64_t>(offsets[3]) + low, -2);
  EXPECT_EQ(static_cast<std::int64_t>(offsets[7]) + low, 7);
}

TEST(SlowReseedable, AHeaderGivesEachSeedsStreamAndKeepsItsOwn) {
  setenv("XDG_CACHE_HOME", "/dev/null/none", 1);
  const auto source = open_source("<random>:std::minstd_rand");
  unsetenv("XDG_CACHE_HOME");
  // Many seeds in a request, and one seed over many requests.
  for (const auto& [seed_count, each] : {std::pair(30000, 3), std::pair(3, 40000)}) {
    std::vector<Int128> seeds;
    std::vector<std::uint64_t> expected;
    for (int seed = 1; seed <= seed_count; ++seed) {
      seeds.push_back(seed);
      std::minstd_rand engine(seed);
      for (int i = 0; i < each; ++i) expected.push_back(engine() - 1);
    }
    std::vector<std::uint64_t> values(expected.size());
    ASSERT_TRUE(dynamic_cast<Reseedable&>(*source).read_first_values(seeds, values, {}));
    EXPECT_TRUE(values == expected);
  }
  std::array<std::uint64_t, 1> first{};
  read_values(*source, first);
  EXPECT_EQ(first[0], 48271U - 1);
}

}  // namespace
}  // namespace rngaudit
