#include <gmock/gmock.h>

#include <atomic>
#include <random>

#include "battery/run/calibration.hpp"
#include "battery/run/judge.hpp"
#include "battery/run/running_check.hpp"
#include "support/error.hpp"
#include "tests/support/check_harness.hpp"

namespace rngaudit::testing {
namespace {

constexpr Domain k32 = Domain::of_bits(32);

Battery cheap_battery() {
  Battery battery =
      select_checks(load_battery("quick"), {"frequency", "gap", "runs", "bits", "repeats"});
  battery.budget_bytes = 1 << 20;
  battery.checks[0].share = {1 << 17, 2};
  return battery;
}

RunResult run_on(Generator next, const RunOptions& options, std::uint64_t length = UINT64_MAX,
                 std::size_t piece = SIZE_MAX) {
  TestSource source(k32, std::move(next), length, piece);
  return run_battery(source, cheap_battery(), options);
}

// Sound for `count` values, and then with bit 5 stuck.
Generator breaks_after(std::uint64_t count) {
  return [next = sound(k32, 1), left = count]() mutable {
    return left > 0 ? (--left, next()) : next() | 32;
  };
}

auto digest(const RunResult& run) {
  std::vector<std::tuple<std::string, double, double, std::uint64_t>> statistics;
  for (const auto& statistic : run.results)
    statistics.emplace_back(statistic.id, statistic.value, statistic.log10_p, statistic.bytes);
  return std::tuple(statistics, run.fingerprint, run.values, run.checkpoints.size());
}

TEST(Scheduler, ThreadsAndTheWayValuesArriveChangeNothing) {
  for (const std::uint64_t sound_values : {40000, 1000000}) {
    EXPECT_EQ(digest(run_on(breaks_after(sound_values), {.threads = 1}, 200001)),
              digest(run_on(breaks_after(sound_values), {.threads = 4}, 200001, 777)));
  }
}

// Past 64 MiB, several threads count long stretches apart. The second battery finishes in one.
TEST(SlowScheduler, ChecksThatCountApartGiveTheSameRun) {
  Battery endless =
      select_checks(load_battery("quick"), {"gap16", "repeats", "tuples/low1", "gap"});
  for (CheckConfig& check : endless.checks) check.share.one_in = check.test == "gap" ? 3 : 1;
  Battery finite{.checks = {default_check("collisions")}};
  finite.checks[0].parameters = parameters_of("collisions", {{"field", "low"},
                                                             {"field_bits", 20},
                                                             {"dimension", 2},
                                                             {"points", 100'000},
                                                             {"rounds", 53}});
  for (const Battery& battery : {endless, finite}) {
    const auto on = [&](int threads) {
      TestSource source(Domain::of_bits(64), SoundBits(1), 12'345'678);
      return digest(run_battery(source, battery, {.threads = threads}));
    };
    EXPECT_EQ(on(1), on(2));
  }
}

TEST(Scheduler, StopsAtTheFirstFailingCheckpointUnlessToldToKeepGoing) {
  const RunResult stopped = run_on(breaks_after(40000), {});
  EXPECT_EQ(stopped.stop, Stop::kFailure);
  EXPECT_EQ(stopped.values, 65536U);
  const RunResult whole = run_on(breaks_after(40000), {.keep_going = true});
  EXPECT_EQ(whole.verdict, Verdict::kFail);
  EXPECT_EQ(whole.bytes, 1U << 20);
  EXPECT_EQ(
      std::ranges::find(whole.results, "bits/bias", &StatisticResult::id)->first_failure_bytes,
      4 * 65536U);
  EXPECT_EQ(whole.checkpoints[2].fingerprint, stopped.fingerprint);
}

TEST(Scheduler, AnAllowedFailureNeitherFailsNorStopsTheRun) {
  const RunResult run = run_on(breaks_after(0), {.allowed = {"bits", "frequency/bits"}});
  EXPECT_EQ(run.verdict, Verdict::kPass);
  EXPECT_EQ(run.stop, Stop::kBudget);
  EXPECT_EQ(std::ranges::count(run.results, true, &StatisticResult::tolerated), 3);
}

TEST(Scheduler, AnErrorKeepsTheResultsSoFar) {
  struct Breaking : TestSource {
    using TestSource::TestSource;
    std::size_t fill(std::span<std::uint64_t> values, const Cancelled& cancelled) override {
      if (const std::size_t count = TestSource::fill(values, cancelled)) return count;
      throw Error("it broke");
    }
  } source(k32, sound(k32, 1), 50000);
  const RunResult run = run_battery(source, cheap_battery());
  EXPECT_EQ(run.verdict, Verdict::kError);
  EXPECT_EQ(run.message, "it broke");
  EXPECT_EQ(digest(run), digest(run_on(sound(k32, 1), {}, 50000)));
}

TEST(Scheduler, TooLittleInputOrAnInterruptionIsNoPass) {
  EXPECT_EQ(run_on(sound(k32, 1), {}, 0).verdict, Verdict::kError);
  EXPECT_EQ(run_on(sound(k32, 1), {}, 3).verdict, Verdict::kIncomplete);
  int asked = 0;
  const RunResult run =
      run_on(sound(k32, 1), {.threads = 1, .interrupted = [&] { return ++asked > 3; }});
  EXPECT_EQ(run.verdict, Verdict::kIncomplete);
  EXPECT_EQ(run.stop, Stop::kInterrupted);
  EXPECT_GT(run.values, 0U);
}

TEST(Scheduler, AnInterruptionCannotTurnASuspectIntoAFailure) {
  // Bit 0 is set 5.9 standard deviations too often: p = 4e-9, for one of 8 bits and 2 statistics.
  // That is 6e-8 with all of alpha, and 4e-6 with a checkpoint's part.
  const Domain bytes = Domain::of_bits(8);
  std::vector<std::uint64_t> values(kBlockValues);
  std::ranges::generate(values, sound(bytes, 1));
  for (std::size_t at = 0; at < values.size(); ++at)
    values[at] = (values[at] & ~1U) | (at < 8192 + 378 ? 1 : 0);
  std::ranges::shuffle(values, std::mt19937(1));
  const Battery battery = select_checks(load_battery("quick"), {"bits"});
  TestSource whole(bytes, replay(values), values.size());
  EXPECT_EQ(run_battery(whole, battery, {}).verdict, Verdict::kFail);
  TestSource watched(bytes, replay(values));
  bool was_seen = false;
  const RunOptions options{.threads = 1,
                           .interrupted = [&] { return was_seen; },
                           .on_checkpoint = [&](const RunResult&) { was_seen = true; }};
  EXPECT_EQ(run_battery(watched, battery, options).verdict, Verdict::kIncomplete);
}

TEST(Scheduler, SearchesThatAreSpreadOverThreadsGiveTheSameStatistics) {
  Battery battery = select_checks(load_battery("quick"), {"linear-complexity", "spectral/low16"});
  battery.checks.push_back(default_check("birthday"));
  for (const auto& [name, value] : Overrides{{"dimension", 2}, {"points", 1 << 20}}) {
    battery.checks.back().parameters.values.at(name) = value;
  }
  const auto on = [&](int threads) {
    TestSource source(k32, sound(k32, 1), 1 << 21);
    return digest(run_battery(source, battery, {.threads = threads}));
  };
  EXPECT_EQ(on(1), on(2));
}

TEST(RunningCheck, EachLongSearchIsGivenUpOnceTheRunIsOverdue) {
  Block block(k32);
  std::ranges::generate(block.buffer(), sound(k32, 1));
  block.assign(0, kBlockValues);
  for (const char* test : {"spectral", "linear-complexity", "lagged", "lagged-bits"}) {
    RunningCheck waited_for(default_check(test), k32, Workers(2));
    RunningCheck overdue(default_check(test), k32, Workers(2, [] { return true; }));
    waited_for.offer(block);
    overdue.offer(block);
    const auto all = shown(waited_for.evaluate().statistics),
               none = shown(overdue.evaluate().statistics);
    EXPECT_EQ(all.front().skip_reason, "") << test;
    EXPECT_TRUE(overdue.was_abandoned()) << test;
    EXPECT_TRUE(std::ranges::equal(all, none, {}, &ShownStatistic::name, &ShownStatistic::name))
        << test;
    EXPECT_EQ(none.front().skip_reason, "the run ended during this search") << test;
  }
}

TEST(Scheduler, ASignalDuringTheLastSearchesIsNoPass) {
  Battery battery{.checks = {default_check("frequency"), default_check("linear-complexity")}};
  battery.checks[1].parameters.values.at("length") = 1 << 20;
  battery.checks[1].parameters.values.at("wait") = 40;
  TestSource source(Domain::of_bits(64), SoundBits(1));
  std::atomic<bool> all_read = false;
  const RunResult run = run_battery(
      source, battery,
      {.threads = 1,
       .max_bytes = 8 << 20,
       .interrupted = [&] { return all_read.load(); },
       .on_progress = [&](const Progress& progress) { all_read = progress.bytes == 8 << 20; }});
  EXPECT_EQ(run.stop, Stop::kInterrupted);
  EXPECT_EQ(run.verdict, Verdict::kIncomplete);
  EXPECT_EQ(run.results.front().verdict, StatisticVerdict::kPass);
  EXPECT_EQ(run.results.back().verdict, StatisticVerdict::kSkipped);
}

TEST(Scheduler, AShareIsTheStartOfEachStretch) {
  std::uint64_t taken = 0;
  for (std::uint64_t start = 0; start < 1 << 26; start += kBlockValues) {
    taken += SharedBlocks({4 << 20, 8}, k32).has(start) ? kBlockValues : 0;
  }
  EXPECT_EQ(taken, (1U << 20) + ((1 << 26) - (1 << 20)) / 8);
  EXPECT_TRUE(SharedBlocks({0, 8}, k32).has((1ULL << 48) + (1ULL << 45) - kBlockValues));
  EXPECT_FALSE(SharedBlocks({0, 8}, k32).has((1ULL << 48) + (1ULL << 45)));
}

// A statistic fails below the fraction of alpha that it is given, so those must add up to 1.
TEST(Judge, SpendsExactlyAlphaOverAllLooksChecksStatisticsAndTails) {
  const Battery battery{.checks = {default_check("ks"), default_check("gap")}};
  const RunOptions options;
  const Statistic two_tails{.name = "a", .tails = {std::log(1e-5), 0}},
      one_tail{.name = "b", .tails = {std::log(1e-5)}};
  Judge judge(battery, options);
  double spent = 0;
  for (int look = 0; look < 30; ++look) {
    RunResult run{.checkpoints = {{}}};
    judge.look({{{two_tails}}, {{two_tails, one_tail}}}, look == 29, run);
    for (const StatisticResult& statistic : run.results)
      spent += statistic.tails * 1e-5 / std::pow(10, statistic.log10_run_p);
  }
  EXPECT_NEAR(spent, 1, 1e-9);
}

TEST(Harness, CatchesPValuesThatAreHalfOfWhatTheyShouldBe) {
  const auto exceeded = [](double factor) {
    std::vector<double> log_p;
    for (int rank = 1; rank <= kLeastHonestyRuns; ++rank) {
      log_p.push_back(std::log(factor * rank / kLeastHonestyRuns));
    }
    return levels_exceeded(log_p, kLeastHonestyRuns);
  };
  EXPECT_THAT(exceeded(1), ::testing::IsEmpty());
  EXPECT_THAT(exceeded(0.5), ::testing::ElementsAre(0.25, 0.5));
}

TEST(Calibration, TellsUniformFromConservativeAndTooSmall) {
  const auto honesty = [](double power, double least = 0) {
    std::vector<double> log10_p = {least};
    for (int rank = 1; rank < 2000; ++rank) log10_p.push_back(power * std::log10(rank / 2000.0));
    return summarise_p_values("", log10_p, 1e-6, 100).honesty;
  };
  EXPECT_EQ(honesty(1), Honesty::kUniform);
  EXPECT_EQ(honesty(0.5), Honesty::kConservative);
  EXPECT_EQ(honesty(1.3), Honesty::kTooSmall);
  EXPECT_EQ(honesty(1, -12), Honesty::kTooSmall);
}

}  // namespace
}  // namespace rngaudit::testing
