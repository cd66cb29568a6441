#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <set>

#include "battery/checks/seeding/relation_counter.hpp"
#include "battery/views/fraction.hpp"
#include "engines/streams/seed_plan.hpp"
#include "tests/support/check_harness.hpp"

namespace rngaudit::testing {
namespace {

TEST(SeedPlan, VisitsEachSeedOfASmallSpaceOnce) {
  EXPECT_TRUE(rc::check([](std::int8_t least, std::uint16_t length, std::uint16_t start) {
    const int size = 200 + length % 3000;
    const SeedSpace space{least + start % size, least, least + size - 1};
    SeedPlan plan(space, 32);
    std::vector<int> seeds;
    for (SeedTile tile = plan.next(); !tile.seeds.empty(); tile = plan.next()) {
      for (const Int128 seed : tile.seeds) seeds.push_back(static_cast<int>(seed));
      for (const auto& [base, flipped, bit] : tile.flips) {
        RC_ASSERT(static_cast<int>(tile.seeds[base] ^ tile.seeds[flipped]) == 1 << bit);
      }
    }
    std::ranges::sort(seeds);
    RC_ASSERT(std::ssize(seeds) == size);
    for (int i = 0; i < size; ++i) RC_ASSERT(seeds[i] == least + i);
  }));
}

// Over all tuples of a domain, each relation holds exactly as often as its chance says.
TEST(RelationCounter, ChancesEqualAFullEnumeration) {
  for (const auto& [size, arity] :
       {std::pair{2, 4}, {6, 3}, {6, 4}, {32, 3}, {16, 4}, {100, 2}, {256, 2}, {512, 2}}) {
    const Domain domain = Domain::of_range(0, size - 1);
    std::vector<std::vector<std::uint64_t>> columns(arity);
    for (int index = 0; index < std::pow(size, arity); ++index) {
      for (int member = 0, rest = index; member < arity; ++member, rest /= size) {
        columns[member].push_back(rest % size);
      }
    }
    RelationCounter counter;
    counter.add(domain, columns);
    for (const RelationCount& count :
         counter.counts(domain, cell_probabilities(domain, RelationCounter::kCellBits))) {
      EXPECT_NEAR(static_cast<double>(count.hits), count.chance * static_cast<double>(count.trials),
                  1e-6)
          << size << " " << count.describe(arity).revealed(Secrecy::kShowValues);
    }
  }
}

TEST(SlowSeedingChecks, AreHonestOnSoundValues) {
  for (const Domain& domain : {Domain::of_bits(1), Domain::of_range(1, 6), Domain::of_bits(64),
                               Domain::of_range(1, 2147483646)}) {
    const Overrides seeds = {{"streams", std::int64_t{0}},
                             {"outputs", std::int64_t{domain.bits() < 16 ? 256 : 16}}};
    expect_honest("siblings", domain, 3000, 300, {{"streams", std::int64_t{5}}});
    expect_honest("siblings", domain, 2 * kBlockValues, 200, seeds);
    expect_honest("overlap", domain, 2 * kBlockValues, 200, {{"streams", std::int64_t{7}}});
    expect_honest("overlap", domain, 2 * kBlockValues, 200, seeds);
    expect_honest("same-stream", domain, 2 * kBlockValues, 200, seeds);
  }
}

TEST(Overlap, IsFoundAmongDiceAcrossABlockBoundary) {
  const Domain dice = Domain::of_range(1, 6);
  std::vector<std::uint64_t> values(3 * 6000);
  std::ranges::generate(values, sound(dice, 1));
  for (std::size_t row = 5450; row < 6000; ++row) values[3 * row + 2] = values[3 * (row - 5450)];
  const ShownStatistic found =
      run_check("overlap", dice, replay(values), values.size(), {{"streams", std::int64_t{3}}})[0];
  EXPECT_THAT(found.finding,
              ::testing::HasSubstr("after 5,450 values, stream 2 runs into the start of stream 0"));
  EXPECT_NEAR(found.tails.log_right, std::log(9 * 5451 * std::pow(6.0, -42)), 1e-9);
}

}  // namespace
}  // namespace rngaudit::testing
