#include <set>

#include "support/error.hpp"
#include "tests/battery/checks/flawed_generators.hpp"
#include "tests/support/layer_names.hpp"

namespace rngaudit::testing {
namespace {

// Good's statistic, straight from its definition, for the windows that start at the first `count`.
double goods_statistic(const std::vector<std::uint64_t>& digits, int base, int length,
                       std::size_t count) {
  const auto pearson = [&](int width) {
    std::vector<double> cells(static_cast<std::size_t>(std::pow(base, width)));
    for (std::size_t start = 0; start < count; ++start) {
      std::size_t cell = 0;
      for (int at = length - width; at < length; ++at) cell = cell * base + digits[start + at];
      ++cells[cell];
    }
    double squares = 0;
    for (const double cell : cells) squares += cell * cell;
    return squares * static_cast<double>(cells.size()) / static_cast<double>(count);
  };
  return pearson(length) - pearson(length - 1);
}

template <class Digit>
std::vector<std::uint64_t> digits_of(std::size_t count, Digit digit) {
  std::vector<std::uint64_t> digits(count);
  std::ranges::generate(digits, [&, next = sound(kWords64, 1)] { return digit(next()); });
  return digits;
}

TEST(Tuples, MatchesGoodsStatisticAndNamesAParity) {
  const Overrides low2 = {{"field", "low"}, {"field_bits", 2}};
  const double expected =
      goods_statistic(digits_of(20000, [](auto word) { return word & 3; }), 4, 4, 20000 - 32);
  EXPECT_NEAR(named(run_check("tuples", kWords64, sound(kWords64, 1), 20000, low2), "short").value,
              expected, 1e-6);
  const auto leaky = tampered(kWords32, 10, [](auto value, auto last) {
    return (value & ~2U) | ((last ^ value) & 1) << 1;
  });
  expect_finding(run_check("tuples", kWords32, leaky, 20000, low2), "parity",
                 "bit 0 of x[n] xor bit 0 of x[n+1] xor bit 1 of x[n+1]");
}

TEST(Hamming, MatchesGoodsStatisticAndFindsRelatedWeights) {
  const auto signs = digits_of(16384, [](std::uint64_t word) {
    return std::popcount(word) == 32 ? word & 1 : std::popcount(word) > 32;
  });
  const auto rows = run_check("hamming", kWords64, sound(kWords64, 1), 16384,
                              {{"levels", 1}, {"window_bits", 6}});
  EXPECT_NEAR(named(rows, "patterns").value, goods_statistic(signs, 2, 6, 16384 - 64), 1e-6);
  const auto turned = tampered(kWords64, 10, [](std::uint64_t value, std::uint64_t last) {
    return std::rotl(last, static_cast<int>(value % 64));
  });
  expect_finding(run_check("hamming", kWords64, turned, 20000), "parity",
                 "blocks of 64 bits depend on each other, at blocks n, n+1");
}

TEST(Gap16, CountsASpikeExactlyAndFindsATooEvenReturn) {
  // Each fiftieth word copies the one before, which puts four pieces four apart.
  const Generator echo = [next = sound(kWords64, 1), last = 0ULL, n = 0]() mutable {
    return last = ++n % 50 == 0 ? last : next();
  };
  EXPECT_NEAR(
      expect_finding(run_check("gap16", kWords64, echo, 5000), "spike", "stood 4 apart").value, 400,
      2);
  expect_finding(run_check("gap16", Domain::of_bits(16), truncated_lcg(69069, 18, 16), 100000),
                 "coarse", "gaps between equal 16-bit pieces");
}

TEST(LeadingZeros, ClassesAreExactOverAllPatternsAndSmallValuesAreWatched) {
  for (const char* end : {"top", "bottom"}) {
    const int shift = end == std::string("top") ? 17 : 0;
    const auto rows =
        run_check("leading-zeros", kWords32, [=, n = 0U]() mutable { return n++ << shift; },
                  1 << 15, {{"end", end}});
    EXPECT_EQ(named(rows, "classes").value, 0) << end;
  }
  const auto coarse = tampered(
      kWords32, 1, [](auto value, auto) { return value >> 26 == 0 ? value & ~0x3fffffU : value; });
  expect_finding(run_check("leading-zeros", kWords32, coarse, 200000), "mantissas",
                 "leading zeros");
}

TEST(Residues, MatchesGoodsStatisticAndFindsAddedRotations) {
  std::vector<std::uint64_t> digits = digits_of(16000, [](auto word) { return word % 3; });
  // The check keeps the oldest digits of each window, so the definition is applied backwards.
  digits.resize(16000 - 4);
  std::ranges::reverse(digits);
  EXPECT_NEAR(named(run_check("residues", kWords64, sound(kWords64, 1), 16000), "short").value,
              goods_statistic(digits, 3, 5, 16000 - 8), 1e-6);
  const auto turned = [](std::uint64_t near, std::uint64_t far) {
    return std::rotl(near + far, 21);
  };
  expect_finding(run_check("residues", kWords64, lagged<std::uint64_t>(1, 3, turned), 20000),
                 "short", "modulo 3");
}

TEST(Residues, RefusesOneBitAndPassesTwo) {
  EXPECT_THROW(run_check("residues", kWords64, {}, 0, {{"field", "low"}, {"field_bits", 1}}),
               Error);
  expect_honest("residues", kWords64, 20000, 200, {{"field", "low"}, {"field_bits", 2}});
}

TEST(Birthday, CountsEqualSpacingsAndFindsALattice) {
  // Evenly spaced days have 4,095 equal spacings, of which all but one are repeats.
  EXPECT_EQ(run_check(
                "birthday", kWords32, [n = 0U]() mutable { return n++ * 1000; }, 4096)[0]
                .value,
            4094);
  const Overrides pairs = {
      {"field", "high"}, {"field_bits", 20}, {"dimension", 2}, {"points", 1 << 14}};
  expect_finding(run_check("birthday", kWords32, truncated_lcg(69069, 32, 32), 1 << 16, pairs), "",
                 "too regular");
}

TEST(Collisions, MatchesASetAndFindsAThinCloud) {
  const Overrides triples = {{"field", "low"}, {"field_bits", 6}, {"dimension", 3}};
  const auto digits = digits_of(15000, [](auto word) { return word & 63; });
  std::set<std::uint64_t> points;
  for (std::size_t at = 0; at < 15000; at += 3)
    points.insert(digits[at] << 12 | digits[at + 1] << 6 | digits[at + 2]);
  EXPECT_EQ(run_check("collisions", kWords64, sound(kWords64, 1), 15000, triples)[0].value,
            5000 - points.size());
  expect_finding(
      run_check("collisions", kWords32, lagged<std::uint32_t>(1, 2, std::plus()), 15000, triples),
      "", "a point came again");
}

TEST(Collisions, FindsPopularStepsInACounterThatIsMultipliedOnce) {
  const Generator mixed = [x = 0ULL]() mutable {
    return x += 0xda942042e4dd58b5, (x ^ x >> 32) * 0xbf58476d1ce4e5b9 >> 32;
  };
  expect_finding(run_check("collisions", kWords32, mixed, 100000, {{"of", "steps"}}), "",
                 "the steps between");
}

TEST(SlowStreaming, PValuesAreHonest) {
  for (const Domain& domain : {Domain::of_range(0, 9), Domain::of_bits(31), kWords64}) {
    for (const char* test : {"hamming", "gap16", "leading-zeros", "residues"})
      expect_honest(test, domain, 80000, 200);
    expect_honest("tuples", domain, 80000, 200,
                  {{"field", "low"}, {"field_bits", 1}, {"window_bits", 12}});
    expect_honest("birthday", domain, 80000, 200,
                  {{"field", "high"}, {"field_bits", 15}, {"dimension", 2}});
    expect_honest("collisions", domain, 80000, 200,
                  {{"field", "high"}, {"field_bits", 10}, {"dimension", 2}});
  }
  expect_honest("gap16", kWords64, 400000, 200);
}

}  // namespace
}  // namespace rngaudit::testing
