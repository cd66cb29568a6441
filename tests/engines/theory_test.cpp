#include <gtest/gtest.h>

#include <map>
#include <numeric>
#include <random>

#include "engines/builtin/catalogue.hpp"
#include "engines/theory/period.hpp"
#include "engines/theory/spectral_test.hpp"
#include "tests/support/layer_names.hpp"

namespace rngaudit {
namespace {

using Walk = std::pair<std::uint64_t, std::uint64_t>;  // The tail and the period.

template <class State, class Step>
Walk walk_from(State state, Step step) {
  std::map<State, std::uint64_t> seen;
  while (seen.emplace(state, seen.size()).second) state = step(state);
  return {seen[state], seen.size() - seen[state]};
}

Walk walk_by_theory(const Recurrence& generator) {
  const Cycle cycle = find_cycle(generator, Effort::thorough());
  return {cycle.tail.value_or(0), cycle.period.value_or(0).get_ui()};
}

// The period of an engine's outputs, whose state is `order` of them.
std::uint64_t period_of_outputs(Engine& engine, std::size_t order) {
  std::vector<std::uint64_t> window(order);
  engine.generate(window);
  return walk_from(window,
                   [&](auto next) {
                     std::rotate(next.begin(), next.begin() + 1, next.end());
                     engine.generate(std::span(next).last(1));
                     return next;
                   })
      .second;
}

// A stride that is prime to the modulus meets every multiplier.
void expect_every_lcg(int least_modulus, int most_modulus, int stride = 1) {
  for (int m = least_modulus; m <= most_modulus; ++m) {
    for (int index = 0; index < m * m * m; index += stride) {
      const int a = index % m, c = index / m % m, seed = index / m / m;
      std::array<int, 64> visit{};
      int x = seed, steps = 0;
      for (; visit[x] == 0; x = (a * x + c) % m) visit[x] = ++steps;
      const int period = steps + 1 - visit[x];
      const Cycle cycle = find_cycle(recurrence::Congruential{a, c, m, seed}, Effort::thorough());
      const bool full = c == 0 ? period == m - 1 && x != 0 : period == m;
      ASSERT_TRUE(cycle.period == period && cycle.tail == visit[x] - 1U && cycle.full == full)
          << a << " " << c << " " << m << " " << seed;
    }
  }
}

TEST(Period, EqualsBruteForceForEveryLcgUpTo16) { expect_every_lcg(2, 16); }

TEST(SlowPeriod, EqualsBruteForceForEveryLcgUpTo32AndOf64) {
  expect_every_lcg(17, 32);
  expect_every_lcg(64, 64);
}

// Every LCG of these moduli would take a minute.
TEST(SlowPeriod, EqualsBruteForceForASampleOfTheLcgsOf33To63) { expect_every_lcg(33, 63, 67); }

TEST(Period, EqualsBruteForceForRecursiveGenerators) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 400; ++trial) {
    const int m = static_cast<int>(2 + random() % 17);
    std::vector<int> a(2 + trial % 3), x(a.size());
    for (int& value : a) value = static_cast<int>(random() % m);
    for (int& value : x) value = static_cast<int>(random() % m);
    const Walk expected = walk_from(x, [&](std::vector<int> state) {
      state.insert(state.begin(), std::inner_product(a.begin(), a.end(), state.begin(), 0) % m);
      state.pop_back();
      return state;
    });
    EXPECT_EQ(walk_by_theory(
                  recurrence::MultipleRecursive{{a.begin(), a.end()}, m, {x.begin(), x.end()}}),
              expected)
        << trial;
  }
}

TEST(Period, EqualsThatOfTheOutputsOfSmallEngines) {
  for (const char* spec :
       {"mwc:a1=6,bits=4", "mwc:a1=11,bits=5", "mwc:a1=3,a2=5,bits=4", "mwc:a1=2,a3=7,bits=3",
        "xorshift:a=7,b=5,c=3,bits=8", "xorshift:a=1,b=2,c=3,bits=12",
        "xorshift:a=2,b=2,c=2,bits=10", "lagged-fibonacci:r=5,s=2,op=+,bits=4",
        "lagged-fibonacci:r=1,s=4,bits=5", "lagged-fibonacci:r=1,s=2,bits=5",
        "lagged-fibonacci:r=2,s=1,bits=5", "lagged-fibonacci:r=2,s=1,op=+,bits=5",
        "lagged-fibonacci:r=7,s=3,op=xor", "lagged-fibonacci:r=5,s=3,op=*,bits=7",
        "combined:a1=3,m1=31,a2=5,m2=23", "quadratic:a=3,b=2,c=1,m=101", "middle-square"}) {
    for (const int seed : {1, 2, 3, 12, 21}) {
      const auto engine = make_engine(spec);
      engine->seed(seed);
      const std::uint64_t predicted = walk_by_theory(engine->recurrence()).second;
      EXPECT_EQ(predicted, period_of_outputs(*engine, 24)) << spec << " " << seed;
    }
  }
}

TEST(Period, SaysWhatIsUnknownWhenFactoringFails) {
  const BigInt m = (power_of_two(61) - 1) * (power_of_two(64) - 59);
  const Cycle cycle = find_cycle(recurrence::Congruential{3, 0, m, 1}, Effort::glance());
  EXPECT_FALSE(cycle.period.has_value());
  EXPECT_EQ(cycle.reasons.back().status, Reason::Status::kUnknown);
}

TEST(Factor, FindsKnownFactors) {
  Effort effort = Effort::thorough();
  EXPECT_EQ(factor(power_of_two(67) - 1, effort).text(), "193707721 * 761838257287");
  EXPECT_EQ(factor(power_of_two(101) - 1, effort).text(), "7432339208719 * 341117531003194129");
  EXPECT_EQ(factor(power(power_of_two(61) - 1, 2) * 12, effort).text(),
            "2^2 * 3 * 2305843009213693951^2");
  EXPECT_EQ(factor(1009 * 1013, effort).text(), "1009 * 1013");
  EXPECT_EQ(factor_power_less_one(2, 64, effort).text(),
            "3 * 5 * 17 * 257 * 641 * 65537 * 6700417");
}

TEST(SpectralTest, EqualsASearchOfAllShortVectors) {
  constexpr int kM = 251, kReach = 17;
  for (int a = 0; a < kM; a += 7) {
    int least = kM * kM;
    for (int index = 0; index < 8 * kReach * kReach * kReach; ++index) {
      const int side = 2 * kReach, x = index % side - kReach, y = index / side % side - kReach;
      const int z = index / side / side - kReach, norm = x * x + y * y + z * z;
      if (norm > 0 && (x + a * y + a * a * z) % kM == 0) least = std::min(least, norm);
    }
    EXPECT_EQ(spectral_test({a}, kM, false, 3).back().nu_squared, std::to_string(least)) << a;
  }
}

}  // namespace
}  // namespace rngaudit
