#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <set>

#include "battery/checks/testu01/anderson_darling.hpp"
#include "battery/checks/testu01/kernels/duplicates.hpp"
#include "battery/checks/testu01/kernels/word_kernels.hpp"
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
  EXPECT_EQ(cells_hit(words, 4, cells), hit);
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
      EXPECT_EQ(find_inside(words, interval), std::ranges::find_if(words, inside) - words.begin());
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
  std::vector<std::uint64_t> values(seed % 1000);
  for (std::uint64_t& value : values) value = random() % (range + 1) << seed % 48;
  RC_ASSERT(count_duplicates(values) ==
            values.size() - std::set(values.begin(), values.end()).size());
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
