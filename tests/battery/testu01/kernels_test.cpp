#include <gtest/gtest.h>
#include <hwy/highway.h>
#include <rapidcheck/gtest.h>

#include <set>

#include "battery/checks/testu01/anderson_darling.hpp"
#include "battery/checks/testu01/duplicates.hpp"
#include "battery/checks/testu01/word_kernels.hpp"
#include "battery/kernels/gf2.hpp"
#include "battery/kernels/small_rank.hpp"
#include "battery/stats/rank_chances.hpp"
#include "tests/support/check_harness.hpp"

namespace rngaudit::testu01 {
namespace {

TEST(Testu01Kernels, AgreeWithPlainCodeOnEveryInstructionSet) {
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    hwy::GetChosenTarget().Update(target);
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

      std::vector<std::uint64_t> rows(size);
      for (std::uint64_t& row : rows) row = random() & random() & random() & random() & random();
      auto copy = rows;
      EXPECT_EQ(small_rank(rows), reduce_to_echelon(copy, 1).size());
    }
  }
  hwy::SetSupportedTargetsForTest(0);
  hwy::GetChosenTarget().Update(hwy::SupportedTargets());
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
}  // namespace rngaudit::testu01
