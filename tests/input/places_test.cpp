#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <random>

#include "engines/numbers/line_map.hpp"
#include "input/values/strays.hpp"
#include "tests/support/input_harness.hpp"

namespace rngaudit {
namespace {

using Unit = InputPlace::Unit;

// Each move is to the same line, the next one, or one further on.
std::vector<Number> numbers_moving_by(const std::vector<std::uint8_t>& moves) {
  std::vector<Number> numbers;
  numbers.reserve(moves.size());
  std::uint64_t line = 1;
  for (const std::uint8_t move : moves) numbers.push_back({.place = line += move % 3});
  return numbers;
}

RC_GTEST_PROP(LineMap, IsExactOrSaysThatItIsNot, (const std::vector<std::uint8_t>& moves)) {
  const std::vector<Number> numbers = numbers_moving_by(moves);
  LineMap roomy;
  LineMap cramped(4);
  roomy.add(numbers);
  for (const Number& number : numbers) cramped.add(1, number.place);
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const std::uint64_t line = numbers[i].place;
    RC_ASSERT(roomy.lines_of(i, i).is_exact && roomy.lines_of(i, i).first == line);
    RC_ASSERT(!cramped.lines_of(i, i).is_exact || cramped.lines_of(i, i).first == line);
  }
}

TEST(LineMap, EstimatesARaggedTextClosely) {
  std::mt19937 random(1);
  std::vector<std::uint8_t> moves(100000);
  for (std::uint8_t& move : moves) move = static_cast<std::uint8_t>(random() % 3);
  const std::vector<Number> numbers = numbers_moving_by(moves);
  LineMap map(1024);
  map.add(numbers);
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    ASSERT_NEAR(static_cast<double>(map.lines_of(i, i).first),
                static_cast<double>(numbers[i].place), 50);
  }
}

InputPlace traced(const std::string& bytes, std::uint64_t first, std::uint64_t last,
                  const SourceOptions& options = {}) {
  const auto source =
      open_input({std::make_unique<testing::MemoryStream>(bytes, 7), "it"}, {}, options);
  std::vector<std::uint64_t> values(1000);
  read_values(*source, values);
  return source->trace(first, last);
}

TEST(Trace, CountsEveryLineOfAText) {
  EXPECT_EQ(traced("rolls\n11\n25\n# note\n\n13\n14\n", 1, 2), InputPlace({Unit::kLine, 3, 6}));
  EXPECT_EQ(traced("11 25 13\n14 17 12\n19\n", 2, 6, {.column = "all"}),
            InputPlace({Unit::kLine, 1, 3}));
  EXPECT_EQ(traced("a,b\n5,21\n\n7,32\n4,27\n", 1, 1, {.column = "b"}),
            InputPlace({Unit::kLine, 4, 4}));
  EXPECT_EQ(traced("[\n11,\n25, 13,\n14\n]\n", 2, 3), InputPlace({Unit::kLine, 3, 4}));
  EXPECT_EQ(traced("01101001\n\n11010010\n", 7, 8, {.format = "bits"}),
            InputPlace({Unit::kLine, 1, 3}));
}

TEST(Trace, CountsTheBytesOfABinaryInput) {
  EXPECT_EQ(traced(std::string(64, '\x81'), 2, 3, {.format = "raw16"}),
            InputPlace({Unit::kByte, 4, 7}));
  const std::string dict = "{'descr': '|u1', 'fortran_order': False, 'shape': (3, 2), }\n";
  const std::string header =
      std::string("\x93NUMPY\x01\x00", 8) + static_cast<char>(dict.size()) + '\0' + dict;
  EXPECT_EQ(traced(header + "\1\2\3\4\5\6", 1, 2, {.column = "2"}),
            InputPlace({Unit::kByte, header.size() + 3, header.size() + 5}));
  // Python's gzip.compress(b"\x81" * 64, mtime=0).
  const std::string packed(
      "\x1f\x8b\x08\x00\x00\x00\x00\x00\x02\x03\x6b\x6c\xa4\x0c\x00\x00\x89\x7b\xcf\x9e\x40\x00\x00"
      "\x00",
      24);
  EXPECT_EQ(traced(packed, 1, 1, {.format = "raw32"}), InputPlace({Unit::kDecompressedByte, 4, 7}));
}

constexpr std::uint64_t kSample = 1 << 18;

// How many of them come before they are too many, or `most`.
std::uint64_t strays_allowed(std::uint64_t start, std::uint64_t spacing, bool are_equal,
                             std::uint64_t most) {
  Strays strays(Domain::of_bits(31), kSample);
  std::uint64_t count = 0;
  while (count < most && strays.add(are_equal ? -1 : -1 - Int128{count}, start + count * spacing))
    ++count;
  return count;
}

TEST(Strays, AreTooManyInABurstOrOfOneValueHoweverLate) {
  for (const std::uint64_t start : {kSample, 1000 * kSample}) {
    EXPECT_LT(strays_allowed(start, 0, false, 1000), 10);
    EXPECT_LT(strays_allowed(start, 100, false, 1000), 20);
    EXPECT_LT(strays_allowed(start, kSample, true, 1000), 30);
  }
  EXPECT_LT(strays_allowed(kSample, kSample / 60, false, 1000), 1000);
}

// A sample leaves 2 / size of the range uncovered on average, and over 10 / size once in 2,000.
TEST(Strays, OfAnUnluckySoundSourceAreAllowed) {
  std::mt19937_64 random(1);
  std::geometric_distribution<std::uint64_t> wait(10.0 / kSample);
  Strays strays(Domain::of_bits(31), kSample);
  std::uint64_t kept = kSample;
  for (int count = 0; count < 20000; ++count) {
    ASSERT_TRUE(strays.add(-1 - Int128{random() % 81920}, kept += wait(random)));
  }
}

}  // namespace
}  // namespace rngaudit
