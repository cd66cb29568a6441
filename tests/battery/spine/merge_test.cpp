#include <fmt/format.h>
#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <deque>
#include <set>

#include "battery/mergeable_check.hpp"
#include "tests/support/check_harness.hpp"

namespace rngaudit::testing {
namespace {

std::unique_ptr<MergeableCheck> new_mergeable(const CheckConfig& config, const Domain& domain) {
  auto check = find_check_type(config.test)->make(domain, config.parameters);
  if (dynamic_cast<MergeableCheck*>(check.get()) == nullptr) return nullptr;
  return std::unique_ptr<MergeableCheck>(static_cast<MergeableCheck*>(check.release()));
}

// Every mergeable check, with its defaults and as `standard` uses it; and rounds that end within a
// few blocks.
std::vector<CheckConfig> all_mergeables() {
  std::vector<CheckConfig> configs;
  for (const CheckType& type : check_types()) configs.push_back(default_check(type.name));
  for (const CheckConfig& config : load_battery("standard").checks) {
    if (!config.label.empty()) configs.push_back(config);
  }
  for (const char* test : {"birthday", "collisions"}) {
    configs.push_back({test, "few", parameters_of(test, {{"points", 3000}, {"rounds", 13}})});
  }
  std::erase_if(configs,
                [](const auto& config) { return !new_mergeable(config, Domain::of_bits(64)); });
  return configs;
}

// Sound values, with stretches that keep a check's state open across blocks: a constant, a slow
// counter, and a replay of earlier values.
std::deque<Block> uneven_blocks(const Domain& domain, std::size_t count, std::uint64_t seed) {
  SoundBits choices(~seed);
  std::vector<std::uint64_t> values(count);
  std::ranges::generate(values, sound(domain, seed));
  for (std::uint64_t kind = 0; kind < 3; ++kind) {
    const std::size_t start = 1 + choices() % (count - 1), lag = 1 + choices() % start;
    const std::size_t length = choices() % 2 == 0 ? 0 : choices() % (2 * kBlockValues);
    for (std::size_t at = start; at < std::min(count, start + length); ++at) {
      values[at] = kind == 2 ? values[at - lag]
                             : static_cast<std::uint64_t>((values[at - 1] + kind) % domain.size());
    }
  }
  std::deque<Block> blocks;
  for (std::size_t start = 0; start < count; start += kBlockValues) {
    const auto part = std::span(values).subspan(start, std::min(kBlockValues, count - start));
    std::ranges::copy(part, blocks.emplace_back(domain).buffer().begin());
    blocks.back().assign(start, part.size());
    if (start > 0) blocks.back().set_lead_in(blocks[blocks.size() - 2].tail());
  }
  return blocks;
}

auto final_statistics(Check& check) {
  check.end_of_stream();
  std::vector<std::tuple<std::string, double, double, double, std::string, std::string, PlotData>>
      statistics;
  for (const ShownStatistic& statistic : shown(check.evaluate())) {
    statistics.emplace_back(
        statistic.name, statistic.value, statistic.tails.log_right,
        statistic.tails.log_left.value_or(1),
        statistic.finding +
            (statistic.where ? fmt::format(" {} {}", statistic.where->first, statistic.where->last)
                             : ""),
        statistic.skip_reason, statistic.data);
  }
  return statistics;
}

void feed(Check& check, const std::deque<Block>& blocks, std::size_t first, std::size_t last) {
  for (std::size_t at = first; at < last; ++at) {
    if (check.wants(blocks[at])) check.consume(blocks[at]);
  }
}

// Bit b of `cuts` starts a stretch at block b + 1.
void expect_merged_equals_whole(const CheckConfig& config, const Domain& domain,
                                const std::deque<Block>& blocks, std::uint64_t cuts) {
  const auto whole = new_mergeable(config, domain);
  feed(*whole, blocks, 0, blocks.size());
  auto merged = new_mergeable(config, domain);
  for (std::size_t first = 0, last = 1; first < blocks.size(); first = last++) {
    while (last < blocks.size() && (cuts >> (last - 1) & 1) == 0) ++last;
    auto later = new_mergeable(config, domain);
    later->start_later(first);
    if (first > 0) feed(*later, blocks, first, last);
    if (first == 0 || merged->finished() || merged->finishes_within(*later)) {
      feed(*merged, blocks, first, last);
    } else {
      merged->merge(*later);
    }
  }
  EXPECT_EQ(final_statistics(*merged), final_statistics(*whole))
      << config.id() << " on " << describe(domain) << ", cut at " << cuts;
}

void expect_checks_merge_on(const Domain& domain, std::uint64_t seed) {
  SoundBits choices(seed);
  const auto blocks =
      uneven_blocks(domain, 4 * kBlockValues + choices() % (3 * kBlockValues), seed);
  for (const CheckConfig& config : all_mergeables()) {
    expect_merged_equals_whole(config, domain, blocks, 1 + choices() % 15 + 16 * choices());
  }
}

TEST(MergeableChecks, EveryCountingCheckIsOne) {
  std::set<std::string> tests;
  for (const CheckConfig& config : all_mergeables()) tests.insert(config.test);
  EXPECT_THAT(tests,
              ::testing::IsSupersetOf(
                  {"frequency",       "ks",           "serial",         "gap",         "runs",
                   "autocorrelation", "bits",         "bit-pairs",      "differences", "unmixed",
                   "repeats",         "equal-values", "hamming",        "gap16",       "tuples",
                   "leading-zeros",   "residues",     "birthday",       "collisions",  "stuck",
                   "common-values",   "local-bias",   "local-frequency"}));
}

TEST(MergeableChecks, SplitAnywhereAndMergedTheyEqualTheWhole) {
  expect_checks_merge_on(Domain::of_bits(32), 1);
}

TEST(SlowMergeableChecks, SplitAnywhereAndMergedTheyEqualTheWholeOnEveryKindOfDomain) {
  std::uint64_t seed = 1;
  for (const Domain& domain : {Domain::of_bits(64), Domain::of_bits(31), Domain::of_bits(8),
                               Domain::of_bits(1), Domain::of_bits(3), Domain::of_bits(10),
                               Domain::of_range(1, 6), Domain::of_range(1, 2147483646)}) {
    for (int round = 0; round < 2; ++round) expect_checks_merge_on(domain, ++seed);
  }
}

// These two keep the most intricate state at a cut, and are cheap enough for many cases.
RC_GTEST_PROP(MergeableChecks, GapsAndRunsMergeOnAnyRange,
              (std::uint64_t seed, std::uint8_t cuts)) {
  const Domain domain = Domain::of_range(0, *rc::gen::element(1, 2, 5, 255, 1'000'000));
  const auto blocks = uneven_blocks(domain, 3 * kBlockValues + seed % 5, seed);
  expect_merged_equals_whole({"gap", "", parameters_of("gap", {{"interval_bits", 8}})}, domain,
                             blocks, cuts);
  expect_merged_equals_whole(default_check("runs"), domain, blocks, cuts);
}

}  // namespace
}  // namespace rngaudit::testing
