#include "battery/pool/pool.hpp"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <cstring>
#include <set>

#include "battery/kernels/hash.hpp"
#include "battery/run/running_check.hpp"
#include "battery/tally/poolable.hpp"
#include "battery/tally/saved_tallies.hpp"
#include "support/error.hpp"
#include "tests/support/check_harness.hpp"

namespace rngaudit::testing {
namespace {

using CountWords = std::vector<std::uint64_t>;

RC_GTEST_PROP(CountArchive, AddsWhatItWrote, (std::uint64_t seed, std::int64_t high)) {
  const auto width = *rc::gen::resize(100, rc::gen::inRange(0, 65));
  CountWords cells(*rc::gen::resize(100, rc::gen::inRange(1, 700)));
  SoundBits bits(seed);
  for (auto& cell : cells) cell = seed % 1000 + (width == 0 ? 0 : bits() >> (64 - width));
  const Int128 wide = Int128{high} * (Int128{1} << 40) + 5;
  CountArchive saved;
  saved(cells, Int128{wide}, 0x1p60L + 0x1p10L);
  const CountWords words = saved.take_written();

  CountWords sums;
  Int128 wide_sum = 0;
  long double real_sum = 0;
  for (int times = 0; times < 2; ++times) {
    CountArchive adding(words);
    adding(sums, wide_sum, real_sum);
    adding.require_all_read();
  }
  for (auto& cell : cells) cell *= 2;
  RC_ASSERT(sums == cells);
  RC_ASSERT_FALSE(wide_sum != 2 * wide || real_sum != 0x1p61L + 0x1p11L);
  RC_ASSERT_THROWS_AS(
      CountArchive(std::span(words).first(seed % words.size()))(sums, wide_sum, real_sum), Error);
  RC_ASSERT_THROWS_AS(CountArchive{words}(CountWords(cells.size() + 1)), Error);
}

TEST(SavedTallies, AreRefusedWhenDamagedOrOfAnotherRunOrFormat) {
  const CountWords counts = {7, 8, 9};
  const std::string bytes = seal_tallies(counts, "run");
  EXPECT_TRUE(bytes.starts_with("rngtally"));
  CountWords file(bytes.size() / 8);
  std::memcpy(file.data(), bytes.data(), bytes.size());
  EXPECT_TRUE(std::ranges::equal(unseal_tallies(file, "run").value_or(std::span(file)), counts));
  EXPECT_FALSE(unseal_tallies(file, "another run"));
  for (std::size_t at = 0; at < file.size(); ++at) {
    CountWords damaged = file;
    damaged[at] ^= 2;
    EXPECT_FALSE(unseal_tallies(damaged, "run"));
    EXPECT_FALSE(unseal_tallies(std::span(file).first(at), "run"));
  }
  const auto in_format = [&](std::uint64_t format) {
    file[1] = format;
    file.back() = hash128(std::array{file[0], file[1], file[2], hash128(counts)[0]})[0];
    return unseal_tallies(file, "run").has_value();
  };
  EXPECT_TRUE(in_format(kTallyFormat));
  EXPECT_FALSE(in_format(kTallyFormat - 1));
  EXPECT_THROW(in_format(kTallyFormat + 1), Error);
}

Battery battery_to_pool(const std::set<std::string>& tests) {
  Battery battery{.name = "pooled", .fixed = true};
  for (const std::string& test : tests) battery.checks.push_back(default_check(test));
  return battery;
}

std::set<std::string> poolable_tests() {
  std::set<std::string> tests;
  for (const CheckConfig& check : load_battery("standard").checks) {
    if (RunningCheck(check, Domain::of_bits(32), Workers()).poolable()) tests.insert(check.test);
  }
  return tests;
}

RunResult run_into_pool(Pool& pool, const Battery& battery, const Domain& domain,
                        const Generator& next, std::uint64_t values, const std::string& seed) {
  TestSource source(domain, next, values);
  RunOptions options{.threads = 1};
  options.on_counts = [&](const CountWords& counts) { pool.add(counts, seed, values); };
  return run_battery(source, battery, options);
}

std::map<std::string, std::pair<double, double>> pooled_numbers(const RunResult& result) {
  std::map<std::string, std::pair<double, double>> numbers;
  for (const StatisticResult& statistic : result.results) {
    if (statistic.reason.empty()) numbers[statistic.id] = {statistic.value, statistic.log10_p};
  }
  return numbers;
}

TEST(Pools, HoldEveryCountingCheck) {
  EXPECT_THAT(
      poolable_tests(),
      ::testing::UnorderedElementsAre(
          "autocorrelation", "birthday", "bit-pairs", "bit-runs", "bits", "collisions",
          "common-values", "differences", "equal-values", "frames", "frequency", "gap", "gap16",
          "hamming", "ks", "leading-zeros", "rare-neighbours", "residue-sums", "residues",
          "returns", "runs", "serial", "tuples", "twins", "unmixed", "weights"));
}

TEST(Pools, OfOneRunHaveItsStatistics) {
  const Domain domain = Domain::of_bits(32);
  Battery battery = battery_to_pool(poolable_tests());
  std::ranges::find(battery.checks, "twins", &CheckConfig::test)->parameters =
      parameters_of("twins", {{"key_bits", 8}});
  Pool pool(battery, domain);
  auto alone =
      pooled_numbers(run_into_pool(pool, battery, domain, sound(domain, 1), 1'100'000, "1"));
  const PoolLook look = pool.look({}, 1);
  EXPECT_THAT(look.unpooled_tests,
              ::testing::UnorderedElementsAre("gap/longest", "common-values/burst",
                                              "common-values/any", "common-values/rare"));
  for (const std::string& id : look.unpooled_tests) alone.erase(id);
  auto pooled = pooled_numbers(look.result);
  // Its pooled tails allow for the error of its mean.
  EXPECT_GE(pooled["birthday"].second, alone["birthday"].second);
  EXPECT_NEAR(std::exchange(pooled["birthday"].second, alone["birthday"].second),
              alone["birthday"].second, 0.01);
  EXPECT_EQ(pooled, alone);
}

TEST(Pools, OfChecksThatCountEachBlockAloneEqualOneLongRun) {
  const Domain domain = Domain::of_bits(32);
  const Battery battery = battery_to_pool(
      {"autocorrelation", "bit-pairs", "bit-runs", "bits", "differences", "frames", "frequency",
       "ks", "leading-zeros", "rare-neighbours", "residues", "returns", "serial", "unmixed"});
  Pool pool(battery, domain);
  const Generator bits = sound(domain, 2);
  const Generator going_on = [&] { return bits(); };
  for (const std::uint64_t values : {kBlockValues, 3 * kBlockValues, std::uint64_t{5000}}) {
    run_into_pool(pool, battery, domain, going_on, values, std::to_string(values));
  }
  TestSource whole(domain, sound(domain, 2), 4 * kBlockValues + 5000);
  auto pooled = pooled_numbers(pool.look({}, 1).result);
  for (const char* id : {"same-stream", "overlap", "siblings"}) pooled.erase(id);
  EXPECT_EQ(pooled, pooled_numbers(run_battery(whole, battery, {.threads = 1})));
}

// The statistics of the sum of many streams, which are not evaluated one by one.
std::vector<ShownStatistic> sum_of_streams(const std::string& test, const Domain& domain,
                                           int streams, std::size_t values, std::uint64_t seed) {
  RunningCheck sum(default_check(test), domain, Workers());
  const Generator next = sound(domain, seed);
  Block block(domain);
  for (int stream = 0; stream < streams; ++stream) {
    std::ranges::generate(block.buffer().first(values), std::ref(next));
    block.assign(0, values);
    RunningCheck run(default_check(test), domain, Workers());
    run.offer(block);
    run.end_of_stream();
    CountArchive saved;
    run.pool_counts(saved);
    const CountWords words = saved.take_written();
    CountArchive adding(words);
    sum.pool_counts(adding);
  }
  std::vector<ShownStatistic> statistics = shown(sum.evaluate().statistics);
  std::erase_if(statistics, [&](const ShownStatistic& statistic) {
    return !statistic.skip_reason.empty() || !sum.poolable()->pools(statistic.name);
  });
  return statistics;
}

// Whatever a stream's two ends add to a count would grow with the number of streams.
TEST(SlowPools, TheEndsOfManyShortStreamsAddNoBias) {
  for (const std::string& test : poolable_tests()) {
    for (const auto& [domain, streams, values] : {std::tuple(Domain::of_bits(64), 100, 1100),
                                                  std::tuple(Domain::of_range(1, 6), 400, 40)}) {
      for (const ShownStatistic& statistic : sum_of_streams(test, domain, streams, values, 3)) {
        EXPECT_GT(statistic.tails.log_smaller(), std::log(1e-5)) << test << "/" << statistic.name;
      }
    }
  }
  for (const char* test : {"gap", "runs"}) {
    for (const ShownStatistic& statistic :
         sum_of_streams(test, Domain::of_bits(32), 20000, 30, 4)) {
      EXPECT_GT(statistic.tails.log_smaller(), std::log(1e-5)) << test << "/" << statistic.name;
    }
  }
}

TEST(SlowPools, ChecksThatLookAcrossBlocksAreHonest) {
  for (const char* test :
       {"gap", "runs", "gap16", "birthday", "collisions", "equal-values", "hamming"}) {
    std::map<std::string, std::vector<double>> tails;
    for (int pool = 0; pool < kLeastHonestyRuns; ++pool) {
      for (const ShownStatistic& statistic :
           sum_of_streams(test, Domain::of_bits(32), 3, 6000, pool)) {
        tails[statistic.name + " right"].push_back(statistic.tails.log_right);
        tails[statistic.name + " left"].push_back(statistic.tails.log_left.value_or(0));
      }
    }
    EXPECT_FALSE(tails.empty()) << test;
    for (const auto& [name, logs] : tails) {
      EXPECT_EQ(levels_exceeded(logs, kLeastHonestyRuns), std::vector<double>()) << test << name;
    }
  }
}

template <class Streams>
PoolLook look_at_streams(const Domain& domain, int streams, std::uint64_t values,
                         const Streams& stream_of) {
  const Battery battery = battery_to_pool({"bits"});
  Pool pool(battery, domain);
  for (int seed = 0; seed < streams; ++seed) {
    run_into_pool(pool, battery, domain, stream_of(seed), values, std::to_string(seed));
  }
  return pool.look({}, 1);
}

StatisticResult pooled_result(const PoolLook& look, const std::string& id) {
  return look.result.results.at(std::ranges::find(look.result.results, id, &StatisticResult::id) -
                                look.result.results.begin());
}

TEST(SeedRelations, AnOverlapIsNamedWithItsDistanceInAnyDomain) {
  for (const Domain& domain : {Domain::of_bits(64), Domain::of_bits(1), Domain::of_range(1, 6)}) {
    const PoolLook look = look_at_streams(domain, 3, 100'000, [&](int seed) {
      Generator next = sound(domain, seed / 2);
      for (int skipped = 0; skipped < (seed == 1 ? 30'001 : 0); ++skipped) next();
      return next;
    });
    EXPECT_TRUE(look.streams_are_related);
    EXPECT_EQ(pooled_result(look, "overlap").finding,
              "the streams overlap: seed 0 gives the values of seed 1, 30,001 places later");
  }
}

TEST(SeedRelations, ASharedBitIsFoundButABiasedOneIsNot) {
  const Domain domain = Domain::of_bits(32);
  const PoolLook shared = look_at_streams(domain, 4, 5000, [&](int seed) {
    return [own = sound(domain, seed), all = sound(domain, 99)] {
      return (own() & ~32) | (all() & 32);
    };
  });
  EXPECT_THAT(pooled_result(shared, "siblings").finding,
              ::testing::HasSubstr("bit 5 changes in both, it goes the same way 100%"));
  const PoolLook biased = look_at_streams(domain, 4, 5000, [&](int seed) {
    return
        [own = sound(domain, seed), more = sound(domain, ~seed)] { return own() | (more() & 32); };
  });
  EXPECT_FALSE(biased.streams_are_related);
  EXPECT_EQ(biased.failing_tests, std::vector<std::string>{"bits"});
}

TEST(SeedRelations, AreHonestOnSoundStreams) {
  const Domain domain = Domain::of_bits(32);
  std::vector<double> logs;
  for (int pool = 0; pool < kLeastHonestyRuns; ++pool) {
    const PoolLook look =
        look_at_streams(domain, 4, 1100, [&](int seed) { return sound(domain, 4 * pool + seed); });
    EXPECT_EQ(pooled_result(look, "overlap").value, 0);
    logs.push_back(pooled_result(look, "siblings").log10_p * std::log(10));
  }
  EXPECT_EQ(levels_exceeded(logs, kLeastHonestyRuns), std::vector<double>());
}

}  // namespace
}  // namespace rngaudit::testing
