#include "battery/run/share.hpp"

#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <set>

#include "tests/battery/checks/flawed_generators.hpp"

namespace rngaudit::testing {
namespace {

// The numbers of the share's blocks in the doubling that starts at block `first`.
std::vector<std::uint64_t> blocks_of(const SharedBlocks& share, std::uint64_t first) {
  std::vector<std::uint64_t> blocks;
  for (std::uint64_t start = share.next_from(first * kBlockValues);
       start < 2 * first * kBlockValues; start = share.next_from(start + kBlockValues)) {
    blocks.push_back(start / kBlockValues);
  }
  return blocks;
}

SharedBlocks spread(std::uint64_t one_in, const std::string& id) {
  return {{.one_in = one_in, .spread = true}, kWords32, id};
}

TEST(SpreadShare, ReadsAsMuchOfEachDoublingAndLeavesNoLongGap) {
  EXPECT_TRUE(rc::check([] {
    const std::uint64_t first = 1ULL << *rc::gen::inRange(0, 16);
    const auto one_in = *rc::gen::inRange<std::uint64_t>(2, 600);
    const SharedBlocks share = spread(one_in, *rc::gen::arbitrary<std::string>());
    const auto blocks = blocks_of(share, first);
    const auto unspread = blocks_of(SharedBlocks({.one_in = one_in}, kWords32), first).size();
    RC_ASSERT(32 * blocks.size() >= 31 * unspread && 32 * blocks.size() <= 33 * unspread);
    for (std::size_t at = 1; at < blocks.size(); ++at) {
      RC_ASSERT(share.has(blocks[at] * kBlockValues));
      RC_ASSERT(unspread < 16 || blocks[at] - blocks[at - 1] <= first / 8);
    }
  }));
}

TEST(SpreadShare, MeetsEveryPhaseOfAPowerOfTwoInWholeStretches) {
  const auto blocks = blocks_of(spread(8, "gap"), 1 << 20);
  for (std::size_t at = 0; at < blocks.size(); ++at) ASSERT_EQ(blocks[at] % 64, at % 64);
  for (std::uint64_t period = 8; period <= 1 << 16; period *= 2) {
    std::array<double, 8> eighths{};
    for (const std::uint64_t block : blocks) ++eighths.at(block % period * 8 / period);
    EXPECT_THAT(eighths, ::testing::Each(::testing::DoubleNear(1 << 14, 1 << 11))) << period;
  }
}

TEST(SpreadShare, TheChecksOfQuickCoverTheStreamBetweenThem) {
  std::set<std::uint64_t> covered;
  for (const CheckConfig& check : load_battery("quick").checks) {
    if (check.share.one_in == 1) continue;
    const auto blocks = blocks_of(SharedBlocks(check.share, kWords32, check.id()), 2048);
    covered.insert(blocks.begin(), blocks.end());
  }
  EXPECT_GT(covered.size(), 2048 * 0.9);
}

TEST(SpreadShare, BitsReadsEverything) {
  for (const char* name : {"quick", "standard", "deep"}) {
    EXPECT_EQ(select_checks(load_battery(name), {"bits"}).checks.at(0).share.one_in, 1U) << name;
  }
}

TEST(SpreadShare, ALagAcrossAGapIsNotNamed) {
  // The third block that is read repeats the second, which in the stream is far before it.
  const auto check = find_check_type("equal-values")->make(kWords64, parameters_of("equal-values"));
  Block block(kWords64);
  for (const auto& [number, seed] : {std::pair(0, 1), {1, 2}, {9, 2}}) {
    std::ranges::generate(block.buffer(), SoundBits(seed));
    block.assign(number * kBlockValues, kBlockValues);
    check->consume(block);
  }
  expect_finding(shown(check->evaluate()), "lag", "from an earlier part of the stream");
}

}  // namespace
}  // namespace rngaudit::testing
