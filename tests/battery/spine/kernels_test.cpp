// Every vector path that the machine has, and the portable one, against plain loops.
#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <algorithm>
#include <bit>

#include "battery/kernels/bit_counts.hpp"
#include "battery/kernels/gf2.hpp"
#include "battery/kernels/rearrange.hpp"
#include "battery/kernels/scan.hpp"
#include "battery/kernels/sort.hpp"
#include "tests/support/check_harness.hpp"

namespace rngaudit::testing {
namespace {

using Words = std::vector<std::uint64_t>;

class Kernels : public ::testing::TestWithParam<std::int64_t> {
 protected:
  void SetUp() override { hwy::SetSupportedTargetsForTest(GetParam()); }
  void TearDown() override { hwy::SetSupportedTargetsForTest(0); }

  Words random_words(std::size_t count) {
    Words words(count);
    for (std::uint64_t& word : words) word = bits_();
    return words;
  }

  static int bit_at(std::span<const std::uint64_t> words, std::size_t at) {
    return static_cast<int>(words[at / 64] >> at % 64 & 1);
  }

  SoundBits bits_{1};
};

INSTANTIATE_TEST_SUITE_P(, Kernels, ::testing::ValuesIn(hwy::SupportedAndGeneratedTargets()),
                         [](const auto& target) { return hwy::TargetName(target.param); });

TEST_P(Kernels, CountBits) {
  for (const std::size_t size : {0, 1, 63, 300, 40000}) {
    const Words a = random_words(size),
                b = size == 40000 ? Words(size, UINT64_MAX) : random_words(size);
    BitCounts set{}, differing{}, expected_set{}, expected_differing{};
    std::uint64_t distance = 0;
    for (std::size_t at = 0; at < 64 * size; ++at) {
      expected_set[at % 64] += bit_at(b, at);
      expected_differing[at % 64] += bit_at(a, at) ^ bit_at(b, at);
      distance += bit_at(a, at) ^ bit_at(b, at);
    }
    add_set_bits(b, set);
    add_differing_bits(a, b, differing);
    EXPECT_EQ(set, expected_set);
    EXPECT_EQ(differing, expected_differing);
    EXPECT_EQ(hamming_distance(a.data(), b.data(), size), distance);
  }
}

TEST_P(Kernels, FindClearWords) {
  const Words words = random_words(9001);
  for (const std::uint64_t mask : {0, 1, 0x3f0}) {
    std::vector<std::uint32_t> found, expected;
    for (std::uint32_t at = 0; at < words.size(); ++at) {
      if ((words[at] & mask) == 0) expected.push_back(at);
    }
    find_clear(words, mask, found);
    EXPECT_EQ(found, expected);
  }
}

TEST_P(Kernels, SignsOfBalancesAreFairOverAllPieces) {
  Words all(1 << 14);
  for (std::uint64_t piece = 0; piece < 1 << 16; ++piece) all[piece / 4] |= piece << piece % 4 * 16;
  std::vector<std::int32_t> balances;
  append_balances(all, 16, balances);
  Words signs;
  pack_signs(balances, signs);
  int above = 0;
  for (unsigned piece = 0; piece < 1 << 16; ++piece) {
    above += bit_at(signs, piece);
    if (std::popcount(piece) == 8) continue;

    ASSERT_EQ(bit_at(signs, piece), std::popcount(piece) > 8 ? 1 : 0);
  }
  EXPECT_EQ(above, 1 << 15);
}

TEST_P(Kernels, Sort) {
  Words wide = random_words(5000), sorted_wide = wide;
  std::vector<std::uint32_t> narrow(wide.begin(), wide.end()), sorted_narrow = narrow;
  std::sort(sorted_wide.begin(), sorted_wide.end());
  std::sort(sorted_narrow.begin(), sorted_narrow.end());
  const Sorter sort;
  sort(std::span(wide));
  sort(std::span(narrow));
  EXPECT_EQ(wide, sorted_wide);
  EXPECT_EQ(narrow, sorted_narrow);
}

TEST_P(Kernels, PackFields) {
  const Words words = random_words(200);
  for (int width = 1; width <= 64; ++width) {
    const int offset = (64 - width) / 2;
    Words packed;
    pack_field(words, offset, width, packed);
    ASSERT_EQ(packed.size(), words.size() * width / 64);
    for (std::size_t at = 0; at < 64 * packed.size(); ++at) {
      ASSERT_EQ(bit_at(packed, at), bit_at(words, at / width * 64 + offset + at % width)) << width;
    }
  }
}

TEST_P(Kernels, Transpose) {
  const Words words = random_words(64 * 19 + 5);
  for (const int bits : {17, 64}) {
    BitPlanes planes;
    planes.assign(words, bits);
    ASSERT_EQ(planes.columns(), 19U);
    for (int bit = 0; bit < bits; ++bit) {
      for (std::size_t at = 0; at < 64 * (19 + BitPlanes::kWrap); ++at) {
        ASSERT_EQ(planes.row(bit)[at / 64] >> at % 64 & 1,
                  words[at % 64 * 19 + at / 64 % 19] >> bit & 1);
      }
    }
  }
}

TEST_P(Kernels, WalshTransform) {
  std::vector<std::int64_t> entries(128), expected(128);
  for (std::int64_t& entry : entries) entry = static_cast<std::int64_t>(bits_() >> 20);
  for (unsigned mask = 0; mask < 128; ++mask) {
    for (unsigned at = 0; at < 128; ++at)
      expected[mask] += std::popcount(at & mask) % 2 == 0 ? entries[at] : -entries[at];
  }
  walsh_transform(entries);
  EXPECT_EQ(entries, expected);
}

// Massey's algorithm as his paper gives it.
std::size_t textbook_complexity(const std::vector<int>& s) {
  std::vector<int> c(s.size() + 1), b(s.size() + 1);
  c[0] = b[0] = 1;
  std::size_t degree = 0, shift = 1;
  for (std::size_t n = 0; n < s.size(); ++n, ++shift) {
    int discrepancy = 0;
    for (std::size_t i = 0; i <= degree; ++i) discrepancy ^= c[i] & s[n - i];
    if (discrepancy == 0) continue;
    const std::vector<int> old = c;
    for (std::size_t i = shift; i < c.size(); ++i) c[i] ^= b[i - shift];
    if (2 * degree <= n) degree = n + 1 - degree, b = old, shift = 0;
  }
  return degree;
}

TEST_P(Kernels, LinearComplexity) {
  for (const std::size_t length : {1, 63, 64, 65, 500, 1000}) {
    for (int kind = 0; kind < 4; ++kind) {
      // Random; a trinomial; a trinomial that breaks down late; zeros, then random.
      std::vector<int> s(length);
      Words packed((length + 63) / 64);
      for (std::size_t n = 0; n < length; ++n) {
        s[n] = static_cast<int>(bits_() & 1);
        if ((kind == 1 || (kind == 2 && n < 400)) && n >= 89) s[n] = s[n - 89] ^ s[n - 38];
        if (kind == 3 && n < 200) s[n] = 0;
        packed[n / 64] |= std::uint64_t{1} * s[n] << n % 64;
      }
      EXPECT_EQ(linear_complexity(packed, length), textbook_complexity(s)) << length << " " << kind;
    }
  }
}

TEST_P(Kernels, EchelonFormFindsThePlantedDependencies) {
  Words matrix = random_words(3 * 260);
  for (std::size_t row = 0; row < 260; ++row) {
    const std::span<std::uint64_t> bits(&matrix[3 * row], 3);
    const auto set = [&](int column, int value) {
      bits[column / 64] ^= std::uint64_t{1} * (bit_at(bits, column) ^ value) << column % 64;
    };
    set(100, bit_at(bits, 3) ^ bit_at(bits, 70));
    set(101, 0);
    set(191, bit_at(bits, 190));
  }
  const auto pivots = reduce_to_echelon(matrix, 3);
  EXPECT_EQ(pivots.size(), 189U);
  EXPECT_EQ(first_dependency(matrix, 3, pivots), (std::vector<std::size_t>{3, 70, 100}));
}

TEST(Words, EveryWordIsEquallyLikelyInARangeThatIsNoPowerOfTwo) {
  const battery::WordLayout layout(Domain::of_range(0, (1 << 25) + 12345));
  ASSERT_EQ(layout.bits, 25);
  Words words;
  layout.to_words(Words{0, (1 << 25) - 1, 1 << 25, 7}, words);
  EXPECT_EQ(words, (Words{0, (1 << 25) - 1, 7}));
  for (const std::uint64_t max : {2ULL, 5ULL, 9ULL, 999999ULL, (1ULL << 31) - 3, ~0ULL - 1}) {
    const battery::WordLayout odd(Domain::of_range(0, max));
    Uint128 size = 1;
    for (int digit = 0; digit < odd.values_per_word; ++digit) size *= max + 1;
    EXPECT_EQ(odd.accepted % (1ULL << odd.bits), 0U);
    EXPECT_TRUE(odd.accepted <= size && size - odd.accepted <= size / 16 && odd.bits >= 17) << max;
  }
  battery::WordLayout(Domain::of_bits(8)).to_words(Words{1, 2, 3, 4, 5}, words);
  EXPECT_EQ(words, Words{0x04030201});
}

}  // namespace
}  // namespace rngaudit::testing
