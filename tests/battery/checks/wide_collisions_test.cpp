#include <gmock/gmock.h>
#include <gsl/gsl_cdf.h>

#include <set>

#include "battery/checks/sifting_check.hpp"
#include "battery/checks/wide/key_table.hpp"
#include "battery/checks/wide/sampling_plan.hpp"
#include "battery/run/data_need.hpp"
#include "tests/support/check_harness.hpp"
#include "tests/support/vector_paths.hpp"

namespace rngaudit::testing {
namespace {

// The sieve's definition, one key at a time.
std::vector<std::uint64_t> plainly_sifted(const Sieve& sieve,
                                          std::span<const std::uint64_t> values) {
  std::vector<std::uint64_t> kept;
  for (; values.size() >= sieve.values_per_key; values = values.subspan(sieve.values_per_key)) {
    std::uint64_t key = 0, unit = 1;
    for (const std::uint64_t value : values.first(sieve.values_per_key)) {
      key += value * unit;
      unit *= sieve.most_value + 1;
    }
    const std::uint64_t product = ((key >> 32) ^ (key & UINT32_MAX)) * 0x9e3779b1;
    if (((product + 0x80000000) & UINT32_MAX) < sieve.kept_ranks) kept.push_back(key);
  }
  return kept;
}

TEST(WideCollisions, KeysTakeAsManyValuesAsFit) {
  EXPECT_EQ(Sieve::for_domain(Domain::of_bits(33)).values_per_key, 1U);
  EXPECT_EQ(Sieve::for_domain(Domain::of_bits(32)).values_per_key, 2U);
  EXPECT_EQ(Sieve::for_domain(Domain::of_bits(1)).values_per_key, 64U);
  EXPECT_EQ(Sieve::for_domain(Domain::of_range(1, 6)).values_per_key, 24U);  // 6^25 > 2^64.
}

TEST(WideCollisions, EveryVectorUnitKeepsTheSameKeysInTheSameOrder) {
  for (const Domain& domain : {Domain::of_bits(64), Domain::of_bits(32), Domain::of_range(1, 6)}) {
    for (const std::uint64_t ranks : {Sieve::kRanks, Sieve::kRanks / 3, Sieve::kRanks / 40}) {
      Sieve sieve = Sieve::for_domain(domain);
      sieve.kept_ranks = ranks;
      std::vector<std::uint64_t> values(2001);
      std::ranges::generate(values, sound(domain, ranks));
      std::set<std::vector<std::uint64_t>> orders;
      on_every_vector_path([&] {
        std::vector<std::uint64_t> kept(values.size() + 1);
        kept.resize(sieve.sift_piece(values, kept.data()));
        orders.insert(kept);
      });
      ASSERT_EQ(orders.size(), 1U);
      std::vector<std::uint64_t> ours = *orders.begin(), plain = plainly_sifted(sieve, values);
      std::ranges::sort(ours);
      std::ranges::sort(plain);
      EXPECT_EQ(ours, plain);
    }
  }
}

// With as many ranks as it allows, the table uses every bit of what it stores.
TEST(WideCollisions, TheTableIsAnExactSetEvenOfKeysThatDifferInOneBit) {
  constexpr std::uint64_t kBuckets = 300'007;
  Sieve sieve = Sieve::for_domain(Domain::of_bits(64));
  sieve.kept_ranks = KeyTable::most_ranks(sieve.possible_keys(), kBuckets);
  SoundBits bits(1);
  std::vector<std::uint64_t> keys;
  while (keys.size() < 3000) {
    const std::uint64_t key = bits();
    if (Sieve::rank(key) >= sieve.kept_ranks) continue;
    // A bit that flips in both halves leaves the rank as it is.
    for (int bit = 0; bit < 32; ++bit) keys.push_back(key ^ 0x100000001ULL << bit);
    keys.push_back(key);
    keys.push_back(keys[bits() % keys.size()]);
  }
  KeyTable table(sieve, kBuckets, Workers());
  table.add(keys);
  table.catch_up();
  EXPECT_EQ(table.repeats(), keys.size() - std::set(keys.begin(), keys.end()).size());
}

TEST(WideCollisions, ThePlanAgreesWithTheBirthdayBoundAndWithTheTable) {
  // With ample memory, n values give n^2 / 2K repeats.
  const SamplingPlan ample(Domain::of_bits(48), std::uint64_t{8} << 30, 64);
  EXPECT_NEAR(static_cast<double>(ample.values_for(64)), std::sqrt(128 * 0x1p48), 1e5);
  EXPECT_LT(ample.buckets * KeyTable::kBucketBytes, std::uint64_t{2} << 30);

  // Between a table of 2^31 keys that is full from the start, and one that fills at the end.
  const SamplingPlan wide(Domain::of_bits(64), std::uint64_t{8} << 30, 64);
  EXPECT_GT(static_cast<double>(wide.values_for(64)), 64 * 0x1p33);
  EXPECT_LT(static_cast<double>(wide.values_for(64)), 64 * 0x1p34);

  const Domain domain = Domain::of_bits(36);
  const Overrides small = {{"memory", 1 << 20}};
  const std::uint64_t count = SamplingPlan(domain, 1 << 20, 64).values_for(64);
  const ShownStatistic statistic =
      named(run_check("wide-collisions", domain, sound(domain, 1), count, small), "sample");
  const double expected = statistic.data.at("expected_repeats").at(0);
  EXPECT_NEAR(expected, 64, 1.5);
  EXPECT_NEAR(right_p(statistic),
              gsl_cdf_poisson_Q(static_cast<unsigned>(statistic.value) - 1, expected), 1e-9);
}

TEST(WideCollisions, TheStartHasTheCountOfAPlainSet) {
  const Domain domain = Domain::of_range(1, 5'000'000);
  std::vector<std::uint64_t> values(40'000);
  std::ranges::generate(values, sound(domain, 2));
  const auto statistics = run_check("wide-collisions", domain, replay(values), values.size());
  EXPECT_EQ(named(statistics, "start").value,
            values.size() - std::set(values.begin(), values.end()).size());
}

// The table overflows here, and the range is no power of two.
TEST(SlowWideCollisions, IsHonestOnSoundValues) {
  const Domain domain = Domain::of_range(0, 5'000'000'000);
  constexpr int kRuns = 200;
  const Parameters parameters = parameters_of("wide-collisions", {{"memory", 1 << 20}});
  const Sieve sieve = SamplingPlan(domain, 1 << 20, 64).sieve;
  ASSERT_LT(sieve.kept_part(), 0.5);
  std::vector<double> right, left;
  double repeats = 0, expected = 0;
  for (int run = 0; run < kRuns; ++run) {
    const auto made = find_check_type("wide-collisions")->make(domain, parameters);
    std::array<std::uint64_t, Sieve::kPieceValues> values{};
    std::array<std::uint64_t, Sieve::kPieceValues + 1> kept{};
    SoundBits bits(run);
    for (int piece = 0; piece < 400; ++piece) {
      for (std::uint64_t& value : values)
        value = static_cast<std::uint64_t>(bits() * domain.size() >> 64);
      dynamic_cast<SiftingCheck&>(*made).consume_sifted(
          std::span(kept).first(sieve.sift_piece(values, kept.data())), values.size());
    }
    const ShownStatistic statistic = named(shown(made->evaluate()), "sample");
    right.push_back(statistic.tails.log_right);
    left.push_back(statistic.tails.log_left.value_or(0));
    repeats += statistic.value;
    expected += statistic.data.at("expected_repeats").at(0);
  }
  EXPECT_THAT(levels_exceeded(right, kRuns), ::testing::IsEmpty());
  EXPECT_THAT(levels_exceeded(left, kRuns), ::testing::IsEmpty());
  EXPECT_NEAR(repeats, expected, 4.5 * std::sqrt(expected));
}

RunResult run_collisions(const Domain& domain, const Generator& next,
                         const RunOptions& options = {}, std::uint64_t length = UINT64_MAX) {
  Battery battery = load_battery("collisions");
  set_memory(battery, 1 << 20);
  TestSource source(domain, next, length, 1000);
  return run_battery(source, battery, options);
}

// A bijection of 36 bits on a counter.
Generator never_repeating() {
  return [count = std::uint64_t{0}]() mutable {
    std::uint64_t word = ++count;
    for (int round = 0; round < 3; ++round) {
      word = word * 0xbea225f9eb34556d & Domain::of_bits(36).max;
      word ^= word >> 17;
    }
    return word;
  };
}

TEST(SlowWideCollisions, TooFewRepeatsFailWhereTheForecastSays) {
  const Domain domain = Domain::of_bits(36);
  for (const double alpha : {1e-6, 1e-40}) {
    const RunResult run = run_collisions(domain, never_repeating(), {.alpha = alpha});
    EXPECT_EQ(run.verdict, Verdict::kFail);
    EXPECT_THAT(run.results.at(0).finding, ::testing::HasSubstr("too seldom"));
    EXPECT_EQ(run.values,
              data_need(run.battery, domain, alpha).value_or(DataNeed()).values_to_fail);
  }
}

TEST(SlowWideCollisions, ASourceThatShunsTheSieveFailsAndAShortOneIsIncomplete) {
  const Domain domain = Domain::of_bits(36);
  const Sieve sieve = SamplingPlan(domain, 1 << 20, 64).sieve;
  const auto shunning = [&, next = sound(domain, 3)] {
    std::uint64_t value = next();
    while (Sieve::rank(value) < sieve.kept_ranks) value = next();
    return value;
  };
  EXPECT_EQ(run_collisions(domain, shunning).verdict, Verdict::kFail);

  const RunResult whole = run_collisions(domain, sound(domain, 4));
  EXPECT_EQ(whole.verdict, Verdict::kPass);
  const RunResult cut = run_collisions(domain, sound(domain, 4), {}, whole.values - 1);
  EXPECT_EQ(cut.verdict, Verdict::kIncomplete);
  EXPECT_EQ(cut.values, whole.values - 1);
}

}  // namespace
}  // namespace rngaudit::testing
