// What a pass rules out must be true. Each bound of a run on a sound source is planted in the
// source, in the same mode, and must then fail that run 19 times in 20.
#include <gmock/gmock.h>

#include <set>

#include "tests/battery/bounds/modes.hpp"
#include "tests/battery/bounds/planted_rows.hpp"
#include "tests/battery/bounds/planted_values.hpp"

namespace rngaudit::testing {
namespace {

using Mode = RunResult (*)(const ModeRun&);
using Kinds = std::set<std::string>;

// About the part of the default alpha that one check of quick has.
RunOptions options_of_one_check() { return {.alpha = 2e-8, .threads = 1}; }

// One miss in the first trials is chance or a fault, and a hundred trials tell which. Most bounds
// have a margin, and may miss 5 of those. The others are solved for exactly 19 in 20, and miss more
// than 15 once in 27,000 times.
void expect_found(const RuledOut& bound, const std::string& setting, std::uint64_t first_trials,
                  const std::function<RunResult(std::uint64_t trial)>& run_planted) {
  const Kinds exact = {"missing-repeats", "excess-repeats", "row-item-bias", "row-position-bias"};
  const int most_misses = exact.contains(bound.kind) ? 15 : 5;
  int misses = 0;
  for (std::uint64_t trial = 0; trial < (misses == 0 ? first_trials : 100); ++trial) {
    misses += run_planted(trial).verdict == Verdict::kFail ? 0 : 1;
    ASSERT_LE(misses, most_misses) << bound.text << "; " << setting << "; by trial " << trial;
  }
}

// One check, on a stream of one length.
struct Setting {
  std::string test;
  std::uint64_t values = 0;
  Overrides overrides;
  Domain domain = Domain::of_bits(32);
  Mode mode = as_one_stream;
  RunOptions options = options_of_one_check();

  RunResult run(StreamMaker stream) const {
    const Battery battery{.checks = {{.test = test, .parameters = parameters_of(test, overrides)}}};
    return mode({domain, values, battery, options, std::move(stream)});
  }

  std::vector<RuledOut> bounds() const {
    const RunResult result = run([&](std::uint64_t seed) { return sound(domain, seed + 1); });
    EXPECT_NE(result.verdict, Verdict::kFail) << test << " on " << describe(domain);
    return result.rules_out;
  }

  Kinds plant_each_bound(std::uint64_t first_trials) const {
    Kinds kinds;
    for (const RuledOut& bound : bounds()) {
      kinds.insert(bound.kind);
      expect_found(bound, describe(domain), first_trials, [&](std::uint64_t trial) {
        return run([&](std::uint64_t seed) {
          return planted({domain, bound, values, trial, trial << 32 ^ seed});
        });
      });
    }
    return kinds;
  }
};

// Each reaches past the end of a block where its search does, also for single bits.
std::vector<Setting> brief_settings(const Domain& domain) {
  const auto words = static_cast<std::uint64_t>(std::max(1, 32 / domain.bits()));
  const std::int64_t length = words == 1 ? 2048 : 20'000 / static_cast<std::int64_t>(words);
  return {{"bits", 500, {}, domain},
          {"bits", 40'000, {}, domain},
          {"linear-complexity", 21'000, {{"length", std::max<std::int64_t>(length, 1024)}}, domain},
          {"repeats", 6000, {}, domain},
          {"repeats", 100'000, {}, domain},
          {"lagged", 256, {}, domain},
          {"lagged", 3000, {}, domain},
          {"spectral", 400, {{"dimensions", IntegerList{3}}}, domain},
          {"spectral", 400, {{"dimensions", IntegerList{4, 12}}}, domain},
          {"stuck", 20'000, {}, domain}};
}

Kinds plant_in(Mode mode, const std::vector<Domain>& domains, std::uint64_t first_trials) {
  Kinds kinds;
  for (const Domain& domain : domains) {
    for (Setting& setting : brief_settings(domain)) {
      setting.mode = mode;
      kinds.merge(setting.plant_each_bound(first_trials));
    }
  }
  return kinds;
}

std::vector<Domain> widths_from(int first, int last, int step = 1) {
  std::vector<Domain> domains;
  for (int bits = first; bits <= last; bits += step) domains.push_back(Domain::of_bits(bits));
  return domains;
}

std::vector<Domain> ranks_of(const std::vector<Domain>& widths) {
  std::vector<Domain> domains;
  domains.reserve(widths.size());
  for (const Domain& width : widths) domains.push_back(Domain::of_reals(width.size()));
  return domains;
}

std::vector<Domain> odd_ranges() {
  const auto up_to = [](Int128 most) { return Domain::of_range(0, most); };
  return {Domain::of_range(1, 6),
          Domain::of_range(1, 200),
          Domain::of_range(-512, 511),
          Domain::of_range(1, 999'999'937),
          Domain::of_reals(1ULL << 53),
          up_to(2),
          up_to(9),
          Domain::of_range(1, 8),
          up_to(36),
          up_to(99),
          up_to(128),
          up_to(254),
          up_to(256),
          Domain::of_range(1, 256),
          up_to(999),
          up_to(65'536),
          Domain::of_reals(1'000'000),
          Domain::of_range(1, 2'147'483'646),
          up_to(4'294'967'086),
          up_to(Int128{1} << 32),
          up_to(999'999'999'999),
          up_to((Int128{1} << 61) - 2),
          up_to(UINT64_MAX - 58)};
}

Kinds kinds_of_one_stream() {
  return {"bit-bias", "cycle", "hyperplanes", "lag", "lfsr", "stuck-stretch"};
}

void plant_in_other_modes(const std::vector<Domain>& domains, std::uint64_t first_trials) {
  for (const Mode mode : {as_streams, across_seeds, as_a_pool})
    EXPECT_EQ(plant_in(mode, domains, first_trials), Kinds{"bit-bias"});
}

// A key has more than 32 bits, and the run needs the root of their range: 2^35 values for 64 bits.
void plant_rates_of_repeats(int bits, std::int64_t memory, std::uint64_t first_trials) {
  const Setting setting{
      "wide-collisions", UINT64_MAX, {{"memory", memory}, {"repeats", 32}}, Domain::of_bits(bits)};
  EXPECT_EQ(setting.plant_each_bound(first_trials), (Kinds{"excess-repeats", "missing-repeats"}));
}

void plant_in_rows(const std::vector<RowSetting>& settings, std::uint64_t first_trials) {
  Kinds kinds;
  for (const RowSetting& setting : settings) {
    const auto run = [&](const std::optional<RuledOut>& bound, std::uint64_t trial) {
      return run_on_rows(setting, RowPlanter(setting, bound, trial).text(), options_of_one_check());
    };
    const std::string name = setting.kind + " of " + std::to_string(setting.items);
    const std::vector<RuledOut> bounds = run({}, 0).rules_out;
    EXPECT_FALSE(bounds.empty()) << name;
    for (const RuledOut& bound : bounds) {
      kinds.insert(bound.kind);
      expect_found(bound, name, first_trials, [&](auto trial) { return run(bound, trial); });
    }
  }
  EXPECT_EQ(kinds, (Kinds{"row-item-bias", "row-position-bias", "row-repeat"}));
}

constexpr std::uint64_t kTrialsInASlice = 4;
constexpr std::uint64_t kTrialsInFull = 20;

TEST(SlowRulesOut, OnOneStream) {
  std::vector<Domain> domains = odd_ranges();
  domains.resize(5);
  for (const int bits : {1, 3, 8, 10, 16, 32, 64}) domains.push_back(Domain::of_bits(bits));
  EXPECT_EQ(plant_in(as_one_stream, domains, kTrialsInASlice), kinds_of_one_stream());
}

TEST(SlowRulesOut, InEveryOtherMode) {
  EXPECT_EQ(plant_in(as_variates, {Domain::of_reals(1 << 16)}, kTrialsInASlice),
            kinds_of_one_stream());
  plant_in_other_modes({Domain::of_bits(32)}, kTrialsInASlice);
  plant_rates_of_repeats(33, 1 << 24, 2);
  plant_in_rows({{"symbols", 6, 1, 600},
                 {"counts", 6, 1, 600},
                 {"draws", 49, 6, 300},
                 {"shuffles", 5, 5, 300},
                 {"tokens", 16, 24, 300}},
                kTrialsInASlice);
}

TEST(SlowRulesOut, OnlyMajorFlawsIfMinorOnesAreTolerated) {
  Setting major{"spectral", 400, {{"dimensions", IntegerList{4, 8}}}, Domain::of_bits(64)};
  major.options.fail_on = Severity::kMajor;
  EXPECT_EQ(major.plant_each_bound(kTrialsInFull), Kinds{"hyperplanes"});
}

TEST(SlowRulesOut, NoBatteryHasAKindThatIsNotPlanted) {
  TestSource source(Domain::of_bits(32), sound(Domain::of_bits(32), 1), 8000);
  Kinds kinds;
  for (const RuledOut& bound : run_battery(source, load_battery("standard")).rules_out)
    kinds.insert(bound.kind);
  EXPECT_EQ(kinds, kinds_of_one_stream());
}

TEST(FullSizeRulesOut, AtEachWidthAndOnOddRanges) {
  EXPECT_EQ(plant_in(as_one_stream, widths_from(1, 64), kTrialsInFull), kinds_of_one_stream());
  EXPECT_EQ(plant_in(as_one_stream, odd_ranges(), kTrialsInFull), kinds_of_one_stream());
}

TEST(FullSizeRulesOut, OnVariates) {
  EXPECT_EQ(plant_in(as_variates, ranks_of(widths_from(8, 32)), kTrialsInFull),
            kinds_of_one_stream());
}

TEST(FullSizeRulesOut, OnStreamsSeedsAndPools) {
  plant_in_other_modes(widths_from(1, 64), kTrialsInFull);
  plant_in_other_modes(odd_ranges(), kTrialsInFull);
}

TEST(FullSizeRulesOut, OnRatesOfRepeats) {
  for (const int bits : {33, 34, 35}) {
    for (const std::int64_t memory : {1 << 21, 1 << 26})
      plant_rates_of_repeats(bits, memory, kTrialsInFull);
  }
}

TEST(FullSizeRulesOut, OnRows) {
  for (const std::size_t rows : {300, 5000}) {
    plant_in_rows({{"symbols", 2, 1, rows},
                   {"symbols", 37, 1, 10 * rows},
                   {"counts", 6, 1, rows},
                   {"draws", 49, 6, rows},
                   {"draws", 80, 20, rows},
                   {"shuffles", 3, 3, rows},
                   {"shuffles", 52, 52, rows},
                   {"tokens", 10, 24, rows},
                   {"tokens", 16, 32, rows},
                   {"tokens", 62, 22, rows}},
                  kTrialsInFull);
  }
}

TEST(FullSizeRulesOut, AtTheSizeOfQuick) {
  constexpr std::uint64_t kValues = 1 << 26;
  for (const char* test : {"bits", "repeats"})
    EXPECT_EQ((Setting{test, kValues}.plant_each_bound(kTrialsInFull).size()), 1U);
  for (const int bits : {3, 10, 32}) {
    const Setting setting{"linear-complexity", kValues, {}, Domain::of_bits(bits)};
    EXPECT_EQ(setting.plant_each_bound(kTrialsInFull), Kinds{"lfsr"});
  }
  for (const Domain& domain : {Domain::of_bits(24), Domain::of_bits(32), Domain::of_bits(64),
                               Domain::of_range(1, 999'999'937)}) {
    for (const char* test : {"lagged", "spectral"})
      EXPECT_EQ((Setting{test, kValues, {}, domain}.plant_each_bound(kTrialsInFull).size()), 1U);
  }
}

TEST(RulesOut, SaysWhatItIsAboutUnlessThatIsTheSource) {
  const auto expect_about = [](const Setting& setting, BoundSubject subject, const char* words) {
    const RuledOut bound = setting.bounds().at(0);
    EXPECT_EQ(bound.subject, subject) << bound.text;
    EXPECT_THAT(bound.text, ::testing::HasSubstr(words));
  };
  const Domain words = Domain::of_bits(16);
  expect_about({"bits", 5000}, BoundSubject::kSource, "a bit");
  expect_about({"bits", 5000, {}, Domain::of_range(1, 8)}, BoundSubject::kOffsets, "less 1");
  expect_about({"bits", 5000, {}, words, as_variates}, BoundSubject::kRanks, "ranks");
  expect_about({"bits", 5000, {}, words, as_streams}, BoundSubject::kStreams, "streams");
  expect_about({"bits", 5000, {}, words, across_seeds}, BoundSubject::kFirstOutputs, "first");
  expect_about(
      {"wide-collisions", UINT64_MAX, {{"memory", 1 << 21}, {"repeats", 8}}, Domain::of_bits(33)},
      BoundSubject::kSample, "can miss a few values");
}

TEST(RulesOut, NothingThatWouldBeTolerated) {
  Setting setting{"lagged", 8000};
  EXPECT_GT(setting.bounds().at(0).bound, 2048);
  setting.options.fail_on = Severity::kMajor;
  EXPECT_EQ(setting.bounds().at(0).bound, 2048);
  for (const char* name : {"lagged", "lagged/two-lags"}) {
    setting.options.allowed = {name};
    EXPECT_THAT(setting.bounds(), ::testing::IsEmpty()) << name;
  }
}

TEST(RulesOut, NothingFromAFailureOrFromWhatWasNotSearched) {
  const auto zeros = [](std::uint64_t) -> Generator { return [] { return 0; }; };
  EXPECT_THAT((Setting{"bits", 1000}.run(zeros).rules_out), ::testing::IsEmpty());
  EXPECT_THAT((Setting{"bits", 30}.bounds()), ::testing::IsEmpty());
  EXPECT_THAT((Setting{"linear-complexity", 9000, {}, Domain::of_range(1, 6)}.bounds()),
              ::testing::IsEmpty());

  Battery battery{.checks = {default_check("repeats")}};
  battery.checks[0].share = {.one_in = 4, .spread = true};
  TestSource source(Domain::of_bits(32), sound(Domain::of_bits(32), 1), 1 << 18);
  EXPECT_THAT(run_battery(source, battery).rules_out, ::testing::IsEmpty());
}

}  // namespace
}  // namespace rngaudit::testing
