#include "battery/run/window_search.hpp"

#include <gmock/gmock.h>

#include "tests/battery/checks/flawed_generators.hpp"

namespace rngaudit::testing {
namespace {

// Reads one block, notes where, and always has the same two tails.
class ScriptedFinder : public Check {
 public:
  explicit ScriptedFinder(std::vector<std::uint64_t>& starts) : starts_(starts) {}
  bool finished() const override { return has_read_; }
  void consume(const Block& block) override {
    starts_.push_back(block.start());
    has_read_ = true;
  }
  std::vector<Statistic> evaluate() override {
    if (!has_read_) return {Statistic::skipped("", "needs a block")};
    // Ever smaller, so that the latest window is always the worst.
    return {{.tails = {-10.0 * static_cast<double>(starts_.size() + 1), 0}}};
  }

 private:
  std::vector<std::uint64_t>& starts_;
  bool has_read_ = false;
};

TEST(WindowSearch, WindowsMeetEverySixteenthAndShareOneAlpha) {
  const Windows windows =
      select_checks(load_battery("quick"), {"lagged"}).checks[0].windows.value();
  std::vector<std::uint64_t> starts;
  WindowSearch search(windows, kWords32, [&] { return std::make_unique<ScriptedFinder>(starts); });
  Block block(kWords32);
  double spent = 0;
  for (std::uint64_t number = 0; number < 1 << 22; ++number) {
    block.assign(number * kBlockValues, kBlockValues);
    if (!search.wants(block)) continue;
    search.consume(block);
    const double own = -10.0 * static_cast<double>(starts.size() + 1);
    spent += 2 * std::exp(own - search.evaluate().at(0).tails.log_right);
  }
  EXPECT_THAT(spent, ::testing::AllOf(::testing::Gt(0.9), ::testing::Le(1)));
  EXPECT_LT(starts.size(), 250U);
  // A stretch that starts just after one window, in a file of 8 MiB or more, holds the next.
  for (std::size_t at = 1; at < starts.size(); ++at) {
    const std::uint64_t sixteenth = std::max<std::uint64_t>(starts[at - 1] / 15, 1 << 17);
    EXPECT_LE(starts[at] + 4400, starts[at - 1] + sixteenth) << at;
  }
}

constexpr std::uint64_t kFileValues = 1 << 21;

// Quick's finders with windows, on 8 MiB in which `weak` gives the values of `place`.
RunResult run_with_fallback(const Generator& weak, Place place, const RunOptions& options = {}) {
  Battery battery = load_battery("quick");
  std::erase_if(battery.checks, [](const CheckConfig& check) { return !check.windows; });
  set_parameter(battery, "spectral.dimensions=4,8");
  set_parameter(battery, "linear-complexity.length=4096");
  set_parameter(battery, "lagged.max_lag=4096");
  TestSource source(
      kWords32,
      [=, good = sound(kWords32, 1), n = std::uint64_t{0}]() mutable {
        const bool is_weak = place.first <= n && n <= place.last;
        ++n;
        return is_weak ? weak() : good();
      },
      kFileValues);
  return run_battery(source, battery, options);
}

std::vector<StatisticResult> failing_rows(RunResult run) {
  std::erase_if(run.results,
                [](const auto& row) { return row.verdict != StatisticVerdict::kFail; });
  return run.results;
}

Generator lcg48() { return truncated_lcg(0x5deece66d, 48, 32); }

Generator xorshift32() {
  return [x = 1U]() mutable { return x ^= x << 13, x ^= x >> 17, x ^= x << 5; };
}

TEST(SlowWindowSearch, PlacesASixteenthFromAWeakGenerator) {
  const std::vector<std::tuple<std::string, Generator, std::uint64_t>> cases = {
      {"spectral/windows", lcg48(), kFileValues / 16 * 15},
      {"spectral/windows", truncated_lcg(0xd1342543de82ef95, 64, 32), 777'777},
      {"rank/1024/windows", xorshift32(), 1'500'001},
      {"linear-complexity/windows", xorshift32(), 100'000},
      {"lagged/windows", lagged<std::uint32_t>(418, 1279, std::plus()), 1'900'000}};
  for (const auto& [id, weak, first] : cases) {
    const Place place{first, first + kFileValues / 16 - 1};
    const auto rows = failing_rows(run_with_fallback(weak, place, {.keep_going = true}));
    const auto row = std::ranges::find(rows, id, &StatisticResult::id);
    ASSERT_TRUE(row != rows.end() && row->where) << id;
    const Place found = row->where.value_or(Place());
    EXPECT_GT(found.first + kBlockValues, place.first) << id;
    EXPECT_LT(found.last, place.last + kBlockValues) << id;
  }
}

TEST(SlowWindowSearch, AFlawOfTheWholeStreamIsListedOnceAndHasNoPlace) {
  const auto rows =
      failing_rows(run_with_fallback(lcg48(), {0, kFileValues}, {.keep_going = true}));
  ASSERT_FALSE(rows.empty());
  for (const StatisticResult& row : rows) {
    EXPECT_FALSE(row.id.ends_with("windows") || row.where) << row.id;
  }
}

TEST(SlowWindowSearch, AFlawOfTheStartIsPlacedOnceItHasEnded) {
  const Place start{0, kFileValues / 16 - 1};
  const auto rows = failing_rows(run_with_fallback(lcg48(), start, {.keep_going = true}));
  ASSERT_FALSE(rows.empty());
  EXPECT_EQ(rows[0].id, "spectral/dim4");
  EXPECT_LE(rows[0].where.value_or(Place{0, kFileValues}).last, start.last);
}

TEST(SlowWindowSearch, ThreadsChangeNothing) {
  const auto tails = [](int threads) {
    return run_with_fallback(lcg48(), {700'000, 900'000}, {.threads = threads})
        .checkpoints.back()
        .log10_p;
  };
  EXPECT_EQ(tails(1), tails(2));
}

// A counting check has p-values all over (0, 1), where a finder's are nearly all 1.
TEST(SlowWindowSearch, PValuesAreHonest) {
  const Domain bytes = Domain::of_bits(8);
  Battery battery{.checks = {default_check("bits")}};
  battery.checks[0].windows = Windows();
  std::vector<double> log_p;
  for (int run = 0; run < kLeastHonestyRuns; ++run) {
    TestSource source(bytes, sound(bytes, run), 16 * kBlockValues);
    log_p.push_back(run_battery(source, battery, {.threads = 1}).results.back().log10_p *
                    std::log(10));
  }
  EXPECT_THAT(levels_exceeded(log_p, kLeastHonestyRuns), ::testing::IsEmpty());
}

}  // namespace
}  // namespace rngaudit::testing
