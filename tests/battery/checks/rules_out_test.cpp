#include <gmock/gmock.h>

#include "tests/battery/checks/flawed_generators.hpp"

namespace rngaudit::testing {
namespace {

// One check, on a stream of one length.
struct Trial {
  std::string test;
  Domain domain;
  std::uint64_t values;
  Overrides overrides;
  // About the part of the default alpha that one check of quick has.
  RunOptions options{.alpha = 2e-8, .threads = 1};

  RunResult run(Generator next) const {
    const Battery battery{.checks = {{.test = test, .parameters = parameters_of(test, overrides)}}};
    TestSource source(domain, std::move(next), values);
    return run_battery(source, battery, options);
  }

  std::vector<RuledOut> bounds() const { return run(sound(domain, 1)).rules_out; }
};

using Planter = std::function<Generator(const Domain&, const RuledOut&, std::uint64_t seed)>;

void expect_bound_holds(const Trial& trial, const std::string& kind, const Planter& plant) {
  const std::vector<RuledOut> bounds = trial.bounds();
  ASSERT_EQ(bounds.size(), 1U) << trial.test << " on " << describe(trial.domain);
  EXPECT_EQ(bounds[0].kind, kind);
  int found = 0;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    found += trial.run(plant(trial.domain, bounds[0], seed)).verdict == Verdict::kFail ? 1 : 0;
  }
  EXPECT_GE(found, 19) << bounds[0].text << ", in " << describe(trial.domain);
}

// Bit 0, whose ideal rate is 1/2 in any range of even size.
Generator biased_bit(const Domain& domain, const RuledOut& bias, std::uint64_t seed) {
  return [next = sound(domain, seed), coin = SoundBits(~seed),
          limit = static_cast<std::uint64_t>((0.5 + bias.bound) * 0x1p64)]() mutable {
    return (next() & ~1ULL) | (coin() < limit ? 1 : 0);
  };
}

// Starts with `length` sound values, and then goes on with next(the last `length` values).
template <class Next>
Generator recurrence(const Domain& domain, std::size_t length, std::uint64_t seed, Next next) {
  std::deque<std::uint64_t> x(length);
  std::ranges::generate(x, sound(domain, seed));
  return [=]() mutable {
    x.push_back(next(x));
    const std::uint64_t oldest = x.front();
    x.pop_front();
    return oldest;
  };
}

Generator lfsr_in_a_bit(const Domain& domain, const RuledOut& degree, std::uint64_t seed) {
  return recurrence(
      domain, static_cast<std::size_t>(degree.bound), seed,
      [rest = sound(domain, ~seed), seed, bit = 1ULL << seed % domain.bits()](auto& x) {
        return (rest() & ~bit) | ((x[0] ^ x[1 + seed] ^ x[x.size() / 2] ^ x.back()) & bit);
      });
}

Generator cycle_of(const Domain& domain, const RuledOut& length, std::uint64_t seed) {
  return recurrence(domain, static_cast<std::size_t>(length.bound) - seed % 2, seed,
                    [](auto& x) { return x[0]; });
}

Generator two_lags(const Domain& domain, const RuledOut& lag, std::uint64_t seed) {
  return recurrence(domain, static_cast<std::size_t>(lag.bound), seed, [=](auto& x) {
    const Uint128 near = x[1 + SoundBits(seed)() % (x.size() - 1)], size = domain.size();
    if (seed % 3 == 0 && domain.is_power_of_two()) return static_cast<std::uint64_t>(x[0] ^ near);
    return static_cast<std::uint64_t>((x[0] + (seed % 2 == 0 ? near : size - near)) % size);
  });
}

// The sizes of a relation's coefficients add up to its number of planes. For odd seeds most of that
// is in one coefficient, which makes the relation longest and so hardest to find.
Generator on_planes(const Domain& domain, const RuledOut& planes, std::uint64_t seed) {
  const std::size_t terms = std::stoul(planes.text.substr(planes.text.find_first_of("123456789")));
  SoundBits bits(seed);
  std::vector<Int128> factors(terms - 1, 0);
  auto left = static_cast<std::uint64_t>(planes.bound) - 2;
  for (Int128& factor : std::span(factors).subspan(1)) {
    const std::uint64_t size = bits() % (seed % 2 == 0 ? 2 * left / terms + 1 : 2);
    left -= size;
    factor = bits() % 2 == 0 ? Int128{size} : -Int128{size};
  }
  factors[0] = left | 1;
  return recurrence(domain, terms - 1, seed, [=](auto& x) {
    const auto size = static_cast<Int128>(domain.size());
    Int128 sum = seed;
    for (std::size_t at = 0; at < x.size(); ++at) sum += factors[at] * x[at];
    return static_cast<std::uint64_t>((sum % size + size) % size);
  });
}

constexpr Domain kBytes = Domain::of_bits(8);
constexpr Domain kNineDigits = Domain::of_range(1, 999'999'937);

TEST(SlowRulesOut, BitBias) {
  for (const Domain& domain : {kWords64, kBytes, kDice, Domain::of_bits(1)}) {
    for (const std::uint64_t values : {500, 50'000}) {
      expect_bound_holds({"bits", domain, values}, "bit-bias", biased_bit);
    }
  }
}

TEST(SlowRulesOut, Lfsr) {
  for (const Domain& domain : {kWords32, kBytes, Domain::of_reals(1ULL << 53)}) {
    expect_bound_holds({"linear-complexity", domain, 2000}, "lfsr", lfsr_in_a_bit);
  }
}

TEST(SlowRulesOut, Cycle) {
  for (const Domain& domain : {kWords64, kBytes, kDice, kNineDigits}) {
    expect_bound_holds({"repeats", domain, 100'000}, "cycle", cycle_of);
  }
  expect_bound_holds({"repeats", kWords32, 1300}, "cycle", cycle_of);
}

TEST(SlowRulesOut, Lag) {
  for (const Domain& domain : {kWords64, kBytes, kNineDigits, Domain::of_range(1, 200)}) {
    for (const std::uint64_t values : {256, 3000}) {
      expect_bound_holds({"lagged", domain, values}, "lag", two_lags);
    }
  }
}

TEST(SlowRulesOut, Hyperplanes) {
  for (const Domain& domain : {kWords32, kWords64, kNineDigits, Domain::of_bits(16)}) {
    for (const IntegerList& dimensions : {IntegerList{3}, IntegerList{4, 12}}) {
      Trial trial{"spectral", domain, 400, {{"dimensions", dimensions}}};
      expect_bound_holds(trial, "hyperplanes", on_planes);
    }
  }
  Trial major{"spectral", kWords64, 400, {{"dimensions", IntegerList{4, 8}}}};
  major.options.fail_on = Severity::kMajor;
  expect_bound_holds(major, "hyperplanes", on_planes);
}

TEST(FullSizeRulesOut, AtTheSizeOfQuick) {
  constexpr std::uint64_t kValues = 1 << 26;
  expect_bound_holds({"bits", kWords32, kValues}, "bit-bias", biased_bit);
  expect_bound_holds({"repeats", kWords32, kValues}, "cycle", cycle_of);
  expect_bound_holds({"linear-complexity", kWords32, kValues}, "lfsr", lfsr_in_a_bit);
  for (const Domain& domain : {kWords32, kWords64, kNineDigits, Domain::of_bits(24)}) {
    expect_bound_holds({"lagged", domain, kValues}, "lag", two_lags);
    expect_bound_holds({"spectral", domain, kValues}, "hyperplanes", on_planes);
  }
}

TEST(RulesOut, NothingThatWouldBeTolerated) {
  Trial trial{"lagged", kWords32, 8000};
  EXPECT_GT(trial.bounds().at(0).bound, 2048);
  trial.options.fail_on = Severity::kMajor;
  EXPECT_EQ(trial.bounds().at(0).bound, 2048);
  for (const char* name : {"lagged", "lagged/two-lags"}) {
    trial.options.allowed = {name};
    EXPECT_THAT(trial.bounds(), ::testing::IsEmpty()) << name;
  }
}

TEST(RulesOut, NothingFromAFailureOrFromWhatWasNotSearched) {
  const Trial bits{"bits", kWords32, 1000};
  EXPECT_THAT(bits.run([] { return 0; }).rules_out, ::testing::IsEmpty());
  EXPECT_THAT((Trial{"bits", kWords32, 30}.bounds()), ::testing::IsEmpty());
  EXPECT_THAT((Trial{"linear-complexity", kDice, 9000}.bounds()), ::testing::IsEmpty());
  Battery battery{.checks = {default_check("repeats")}};
  battery.checks[0].share = {.one_in = 4, .spread = true};
  TestSource source(kWords32, sound(kWords32, 1), 1 << 18);
  EXPECT_THAT(run_battery(source, battery).rules_out, ::testing::IsEmpty());
}

}  // namespace
}  // namespace rngaudit::testing
