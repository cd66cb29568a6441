#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <set>

#include "battery/checks/testu01/anderson_darling.hpp"
#include "battery/checks/testu01/kernels/bit_kernels.hpp"
#include "battery/checks/testu01/kernels/duplicates.hpp"
#include "battery/checks/testu01/kernels/group_kernels.hpp"
#include "battery/checks/testu01/kernels/matrix_ranks.hpp"
#include "battery/checks/testu01/kernels/nearest_pairs.hpp"
#include "battery/checks/testu01/kernels/spread_sort.hpp"
#include "battery/checks/testu01/kernels/word_kernels.hpp"
#include "battery/checks/testu01/values/uniformity_fit.hpp"
#include "battery/kernels/gf2.hpp"
#include "battery/kernels/small_rank.hpp"
#include "battery/stats/rank_chances.hpp"
#include "tests/support/check_harness.hpp"
#include "tests/support/vector_paths.hpp"

namespace rngaudit::battery::testu01 {
namespace {

void expect_marks(std::span<const std::uint32_t> words, std::uint64_t cells) {
  std::vector<std::uint64_t> marks(words.size());
  mark_cells(words, 4, cells, marks);
  std::uint64_t hit = 0;
  for (std::size_t i = 0; i < words.size(); ++i) {
    EXPECT_EQ(marks[i], std::uint64_t{1} << (words[i] % (1 << 28) * cells >> 28));
    hit |= marks[i];
  }
  std::array<std::uint32_t, 1> count{};
  count_cells_hit({words.data(), words.size(), 4}, cells, count);
  EXPECT_EQ(count[0], std::popcount(hit));
}

// Walks of 18 steps, from bits 29 to 23 of three words.
void expect_walks(std::span<const std::uint32_t> words) {
  WalkOutcomes expected;
  for (std::size_t start = 0; start < words.size(); start += 3) {
    std::vector<int> heights{0};
    int above = 0;
    int changes = 0;
    for (int step = 0; step < 18; ++step) {
      const bool up = (words[start + step / 7] >> (29 - step % 7) & 1) != 0;
      heights.push_back(heights.back() + (up ? 1 : -1));
      above += heights[step] + heights[step + 1] > 0 ? 1 : 0;
      changes += step > 0 && heights[step - 1] * heights[step + 1] < 0 ? 1 : 0;
    }
    expected[0].push_back((18 + heights.back()) / 2);
    expected[1].push_back(std::ranges::max(heights));
    expected[2].push_back(above / 2);
    expected[3].push_back(static_cast<int>(std::ranges::count(heights, 0)) - 1);
    expected[4].push_back(changes);
  }
  WalkOutcomes outcomes;
  take_walks(words, {.dropped = 2, .bits = 7, .steps = 18}, outcomes);
  EXPECT_EQ(outcomes, expected);
}

// Returns how many sums the kernel took.
std::size_t expect_whole_sums(std::span<const std::uint32_t> words, int dropped,
                              std::uint64_t goal) {
  std::array<std::uint8_t, kMostWholeSums> lengths{};
  const WholeSums whole = take_whole_sums(words, dropped, goal, lengths);
  std::vector<std::uint8_t> expected{0};
  std::uint64_t sum = 0;
  for (const std::uint32_t word : words.first(whole.words)) {
    sum += word << dropped;
    if (sum <= goal) {
      ++expected.back();
    } else {
      expected.push_back(0);
      sum = 0;
    }
  }
  EXPECT_EQ(expected.back(), 0);
  expected.pop_back();
  EXPECT_EQ(std::vector(lengths.begin(), lengths.begin() + whole.sums), expected);
  return whole.sums;
}

TEST(Testu01Kernels, WholeSumsAreExactEvenBesideTheGoal) {
  testing::on_every_vector_path([&] {
    testing::SoundBits random(1);
    std::vector<std::uint32_t> words(1500);
    for (std::uint32_t& word : words) word = static_cast<std::uint32_t>(random());
    EXPECT_GT(expect_whole_sums(words, 0, 10ULL << 32), 40);
    EXPECT_GT(expect_whole_sums(words, 7, 1ULL << 32), 300);
    EXPECT_EQ(expect_whole_sums(std::span(words).first(31), 0, 1ULL << 32), 0);
    for (std::uint32_t& word : words) word = 0x8000003f;
    for (std::uint64_t goal = (10ULL << 32) - 100; goal < (10ULL << 32) + 3000; goal += 20)
      expect_whole_sums(words, 0, goal);
    EXPECT_EQ(expect_whole_sums(words, 1, 1ULL << 32), 0);
  });
}

TEST(Testu01Kernels, AgreeWithPlainCodeOnEveryInstructionSet) {
  testing::on_every_vector_path([&] {
    testing::SoundBits random(1);
    for (std::size_t size = 0; size < 70; ++size) {
      std::vector<std::uint32_t> words(size);
      for (std::uint32_t& word : words) word = static_cast<std::uint32_t>(random());
      const auto inside = [](std::uint32_t word) { return (word >> 24 & 31) / 2 == 11; };
      const WordInterval interval{3, 11U << 28, 1U << 28};
      std::size_t ones = 0;
      for (const std::uint32_t word : words) ones += std::popcount(word & 0xff0f0);
      EXPECT_EQ(count_inside(words, interval), std::ranges::count_if(words, inside));
      std::vector<std::uint64_t> marks;
      mark_inside(words, interval, marks);
      for (std::size_t i = 0; i < size; ++i)
        EXPECT_EQ((marks[i / 64] >> i % 64 & 1) != 0, inside(words[i]));
      EXPECT_EQ(count_ones(words, 0xff0f0), ones);
      expect_marks(words, 16);
      expect_marks(words, 61);
      expect_walks(std::span(words).first(size / 3 * 3));

      std::vector<std::uint64_t> rows(size);
      for (std::uint64_t& row : rows) row = random() << size % 8 * 8;
      auto copy = rows;
      EXPECT_EQ(small_rank(rows), reduce_to_echelon(copy, 1).size());
    }
  });
}

TEST(Testu01Kernels, RankChancesMatchACountOfAllMatrices) {
  std::vector<double> counted(4);
  for (std::uint64_t bits = 0; bits < 4096; ++bits) {
    std::vector<std::uint64_t> rows{bits & 15, bits >> 4 & 15, bits >> 8};
    counted[small_rank(rows)] += 1.0 / 4096;
  }
  EXPECT_EQ(rank_chances(3, 4), counted);
  EXPECT_EQ(rank_chances(4, 3), counted);
}

RC_GTEST_PROP(Testu01Kernels, CountEveryDuplicate, (std::uint64_t seed, std::uint16_t range)) {
  testing::SoundBits random(seed);
  Keys values(seed % 1000), spare;
  for (std::uint64_t& value : values) value = random() % (range + 1) << seed % 48;
  const std::size_t expected = values.size() - std::set(values.begin(), values.end()).size();
  RC_ASSERT(count_duplicates(values, spare, Workers()) == expected);
}

TEST(SlowTestu01Kernels, SortAndCountLongListsHoweverTheyAreSpread) {
  testing::SoundBits random(2);
  for (const std::uint64_t mask : {UINT64_MAX, 0xfffff00000ffffffUL, 0xfff00000000003ffUL, 255UL}) {
    Keys keys(1'100'000), spare;
    for (std::uint64_t& key : keys) key = random() & mask;
    Keys sorted = keys, copy = keys;
    std::ranges::sort(sorted);
    spread_sort(keys, spare, UINT64_MAX, Workers(2));
    EXPECT_TRUE(keys == sorted);
    const std::size_t duplicates = sorted.end() - std::unique(sorted.begin(), sorted.end());
    EXPECT_EQ(count_duplicates(copy, spare, Workers(2)), duplicates);
  }
}

TEST(SlowTestu01Kernels, TheDistanceOfManyNumbersIsThatOfTheDefinition) {
  testing::SoundBits random(5);
  std::vector<double> numbers(2'200'000);
  for (double& number : numbers) number = static_cast<double>(random() >> 11) * 0x1p-53;
  UniformityFit fit(numbers.size());
  fit.add(numbers);
  fit.end_replication(Workers(2));
  std::ranges::sort(numbers);
  EXPECT_NEAR(*fit.distance_result("").value, anderson_darling(numbers), 1e-5);
}

RC_GTEST_PROP(Testu01Kernels, PackAnyField, (std::uint64_t seed, std::uint8_t cut)) {
  testing::SoundBits random(seed);
  const auto bits = static_cast<int>(1 + random() % 32);
  const Field field{static_cast<int>(random() % (33 - bits)), bits};
  std::vector<std::uint32_t> words(cut + random() % 1500);
  for (std::uint32_t& word : words) word = static_cast<std::uint32_t>(random());
  PackedBits packed;
  packed.append(std::span(words).first(cut), field);
  packed.append(std::span(words).subspan(cut), field);
  std::size_t wrong = packed.at(packed.size()) == 0 ? 0 : 1;
  for (std::size_t i = 0; i < words.size(); ++i)
    wrong += packed.at(i * bits) >> (64 - bits) != field.of(words[i]) ? 1 : 0;
  RC_ASSERT(wrong == 0U);
}

TEST(Testu01Kernels, RanksAgreeWithEchelonFormsAlsoWhenManyRowsDepend) {
  testing::SoundBits random(3);
  for (const auto& [rows, row_words] :
       std::vector<std::pair<int, int>>{{70, 1}, {100, 2}, {500, 5}, {130, 9}}) {
    for (const int sparseness : {0, 6}) {
      std::vector<std::uint64_t> matrix(static_cast<std::size_t>(rows) * row_words);
      PackedBits bits;
      for (std::uint64_t& word : matrix) {
        word = random();
        for (int i = 0; i < sparseness; ++i) word &= random();
        bits.append(word, 64);
      }
      std::array<std::uint32_t, 1> rank{};
      rank_matrices(bits, {rows, 64 * row_words, std::size_t{64} * row_words}, rank);
      EXPECT_EQ(rank[0], reduce_to_echelon(matrix, row_words).size());
    }
  }
}

TEST(Testu01Kernels, NearestPairsAreThoseOfAFullSearch) {
  testing::SoundBits random(4);
  for (const auto& [dimensions, radius] : std::vector<std::pair<std::size_t, std::uint32_t>>{
           {2, 1 << 24}, {3, 1 << 27}, {9, 0x38000000}, {16, 0x55000000}}) {
    std::vector<std::uint32_t> points(500 * dimensions), expected;
    for (std::uint32_t& coordinate : points) coordinate = static_cast<std::uint32_t>(random());
    for (std::size_t a = 0; a < points.size(); a += dimensions) {
      for (std::size_t b = 0; b < a; b += dimensions) {
        std::uint32_t distance = 0;
        for (std::size_t i = 0; i < dimensions && distance <= radius; ++i) {
          distance = std::max(
              distance, std::min(points[a + i] - points[b + i], points[b + i] - points[a + i]));
        }
        if (distance <= radius) expected.push_back(distance);
      }
    }
    std::ranges::sort(expected);
    EXPECT_FALSE(expected.empty());
    EXPECT_EQ(NearestPairs().find(points, dimensions, radius, Workers()), expected);
  }
}

TEST(Testu01Kernels, AndersonDarlingTailsMatchSmirnovsIntegral) {
  // The statistic and the logarithms of its tails, by mpmath at 30 digits.
  for (const auto& [statistic, right, left] :
       std::vector<std::array<double, 3>>{{0.04, -4.0495273e-13, -28.535006},
                                          {0.2, -0.0096337083, -4.6473},
                                          {1, -1.0292728, -0.44202537},
                                          {2.492, -2.9952886, -0.051316649},
                                          {14.9, -16.284889, -8.4637455e-8},
                                          {15.1, -16.491431, -6.8843463e-8},
                                          {30, -31.729645, -1.659549e-14}}) {
    const Tails tails = anderson_darling_tails(statistic);
    EXPECT_NEAR(tails.log_right, right, 0.002) << statistic;
    EXPECT_NEAR(tails.log_left.value_or(1), left, 0.002) << statistic;
  }
}

}  // namespace
}  // namespace rngaudit::battery::testu01
