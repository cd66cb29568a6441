#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <complex>
#include <numbers>
#include <string>

#include "battery/checks/nist/block_complexities.hpp"
#include "battery/checks/nist/fourier.hpp"
#include "battery/checks/nist/sequence_reader.hpp"
#include "tests/support/check_harness.hpp"

namespace rngaudit::battery::nist {
namespace {

BitString bits_of(const std::string& text) {
  BitString bits;
  for (const char digit : text) bits.append(digit - '0', 1);
  return bits;
}

std::string text_of(const BitString& bits) {
  std::string text;
  for (std::size_t i = 0; i < bits.size(); ++i) text += bits.field(i, 1) != 0 ? '1' : '0';
  return text;
}

RC_GTEST_PROP(NistBitString, KeepsWhatIsAppended, (const std::vector<std::uint64_t>& pieces)) {
  BitString bits;
  std::string text;
  for (const std::uint64_t piece : pieces) {
    const int count = *rc::gen::resize(100, rc::gen::inRange(1, 65));
    bits.append(piece, count);
    for (int i = count - 1; i >= 0; --i) text += (piece >> i & 1) != 0 ? '1' : '0';
  }
  const auto start = *rc::gen::inRange<std::size_t>(0, text.size() + 1);
  const auto count = *rc::gen::inRange<std::size_t>(0, text.size() - start + 1);
  const std::string part = text.substr(start, count);
  BitString slice = bits.slice(start, count);
  slice.append(0, 3);
  RC_ASSERT(text_of(slice) == part + "000");
  RC_ASSERT(bits.ones(start, count) == static_cast<std::size_t>(std::ranges::count(part, '1')));
}

TEST(NistBitString, CountsPatternsAsInTheStandardsExample) {
  // Section 2.11.4.
  EXPECT_EQ(count_patterns_on_circle(bits_of("0011011101"), 3),
            (std::vector<std::uint32_t>{0, 1, 1, 2, 1, 2, 2, 1}));
}

std::vector<std::string> sequences_of(const Domain& domain, const std::string& order,
                                      std::int64_t length,
                                      const std::vector<std::uint64_t>& values) {
  SequenceReader reader(domain, {{{"sequence_bits", length}, {"bit_order", order}}});
  std::vector<std::string> sequences;
  for (const std::uint64_t& value : values) {
    reader.add({&value, 1});
    while (const auto sequence = reader.next()) sequences.push_back(text_of(*sequence));
  }
  return sequences;
}

TEST(NistSequenceReader, OrdersBits) {
  using Texts = std::vector<std::string>;
  const Domain words = Domain::of_bits(16);
  EXPECT_EQ(sequences_of(words, "bytes", 16, {0x03a0}), Texts{"1010000000000011"});
  EXPECT_EQ(sequences_of(words, "high-first", 16, {0x03a0}), Texts{"0000001110100000"});
  EXPECT_EQ(sequences_of(words, "low-first", 16, {0x03a0}), Texts{"0000010111000000"});
  EXPECT_EQ(sequences_of(Domain::of_bits(3), "bytes", 4, {1, 6, 3}), (Texts{"0011", "1001"}));
  EXPECT_EQ(sequences_of(Domain::of_bits(8), "bytes", 4, {0x1f, 0, 0, 0, 0x2f}),
            (Texts{"0001", "0010"}));
  EXPECT_EQ(sequences_of(Domain::of_range(0, 9), "bytes", 8, {5, 8, 9, 2}), Texts{"10101010"});
}

TEST(NistBlockComplexities, MatchTheStandardsExample) {
  EXPECT_EQ(block_complexities(bits_of("1101011110001"), 13), std::vector{4});
}

TEST(NistBlockComplexities, HaveRueppelsCountsOverAllBlocks) {
  constexpr int kLength = 13;
  BitString bits;
  for (std::uint64_t block = 0; block < 1 << kLength; ++block) bits.append(block, kLength);
  const auto complexities = block_complexities(bits, kLength);
  for (int length = 1; length <= kLength; ++length) {
    EXPECT_EQ(std::ranges::count(complexities, length),
              1 << std::min(2 * (kLength - length), 2 * length - 1));
  }
}

TEST(NistFourier, MatchesTheDefinitionAtAnySize) {
  testing::SoundBits random(1);
  for (const std::size_t size : {1, 2, 3, 7, 60, 97, 250, 1001, 1200}) {
    std::vector<Complex> input(size);
    for (Complex& z : input)
      z = Complex{static_cast<double>(random() % 9), static_cast<double>(random() % 9)};
    auto output = input;
    FourierTransform(size).apply(output);
    for (std::size_t k = 0; k < size; k += 1 + size / 50) {
      std::complex<double> sum;
      for (std::size_t i = 0; i < size; ++i) {
        const double turns = static_cast<double>(i * k % size) / static_cast<double>(size);
        sum +=
            std::complex(input[i][0], input[i][1]) * std::polar(1.0, -2 * std::numbers::pi * turns);
      }
      EXPECT_LT(std::abs(sum - std::complex(output[k][0], output[k][1])), 1e-9)
          << k << " of " << size;
    }
  }
}

}  // namespace
}  // namespace rngaudit::battery::nist
