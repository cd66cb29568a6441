#include <array>

#include "tests/battery/checks/flawed_generators.hpp"

namespace rngaudit::testing {
namespace {

Generator odd_dice() {
  return [i = 0ULL]() mutable {
    const std::uint64_t face = (i * i * 7 + i * 3 + i / 5 + i * i * i / 7) % 6;
    return ++i, face;
  };
}

// The p-values are SciPy's, for the counts 119, 120, 84, 74, 105, 98.
TEST(Frequency, AgreesWithSciPy) {
  const ShownStatistic cells = named(run_check("frequency", kDice, odd_dice(), 600), "cells");
  EXPECT_NEAR(cells.value, 17.22, 1e-9);
  EXPECT_NEAR(right_p(cells), 0.004100917566769295, 1e-9);
}

TEST(Frequency, NamesALoadedFaceAndAnEmptyTopBit) {
  expect_finding(
      run_check("frequency", kDice, tampered(kDice, 60, [](auto, auto) { return 3; }), 100000),
      "cells", "4 occurred");
  expect_finding(run_check("frequency", kWords32, sound(Domain::of_bits(31), 1), 1000), "bits",
                 "bit 31 is always 0: if each word holds 31 bits, try --bits 31");
  const auto inward =
      tampered(kWords32, 10, [](auto value, auto) { return value / 2 + (1U << 30); });
  expect_finding(run_check("frequency", kWords32, inward, 100000), "variance", "too low");
}

TEST(Ks, GivesTheTextbookAnswer) {
  const ShownStatistic d =
      run_check("ks", Domain::of_reals(100), replay({44, 81, 14, 5, 93}), 5)[0];
  EXPECT_NEAR(d.value, 0.26, 1e-12);
  EXPECT_NEAR(d.published_p.value_or(0), 0.812347, 1e-6);
}

TEST(Ks, FindsSkewAndTooEvenASpread) {
  expect_finding(
      run_check("ks", kWords32,
                tampered(kWords32, 20, [](auto a, auto b) { return std::min(a, b); }), 200000),
      "d", "not uniform");
  expect_finding(run_check(
                     "ks", kWords32, [x = 0U]() mutable { return x += 0x9e3779b9; }, 3000),
                 "d", "too evenly");
}

TEST(Serial, MatchesAPlainCountAndFindsPlanes) {
  std::array<double, 36> counts{};
  const Generator dice = sound(kDice, 2);
  for (int pair = 0; pair < 900; ++pair) {
    const std::uint64_t first = dice();
    ++counts[6 * first + dice()];
  }
  double chi_square = 0;
  for (const double count : counts) chi_square += (count - 25) * (count - 25) / 25;
  EXPECT_NEAR(named(run_check("serial", kDice, sound(kDice, 2), 1800), "pairs").value, chi_square,
              1e-9);
  expect_finding(run_check("serial", Domain::of_bits(31), truncated_lcg(65539, 31, 31), 300000),
                 "triples", "triples");
}

TEST(Gap, MatchesTheGeometricLawAndEndsOnAStreamThatNeverVisits) {
  // Forty gaps of a coin, all of length 1: expected 20, 10 and 10 for lengths 0, 1 and more.
  const auto statistics = run_check(
      "gap", Domain::of_bits(1), [n = 0U]() mutable { return ++n % 2; }, 80);
  EXPECT_NEAR(named(statistics, "lengths").value, 20 + 90 + 10, 1e-9);
  expect_finding(run_check(
                     "gap", kWords32, [] { return UINT32_MAX; }, 1000),
                 "longest", "1,000 values in a row");
}

TEST(Runs, LengthsFollowTheirExactLawOverAllThrowsOfADie) {
  // Each of the 6^4 sequences is cut after its first rising run, so the counts are the ideal ones.
  std::vector<std::uint64_t> throws;
  for (int code = 0; code < 1296; ++code) {
    int last = -1;
    for (int rest = code, place = 0; last < 6; rest /= 6, ++place) {
      const int face = place < 4 ? rest % 6 : 0;
      throws.push_back(face);
      last = face > last ? face : 6;
    }
  }
  EXPECT_NEAR(named(run_check("runs", kDice, replay(throws), throws.size()), "up").value, 0, 1e-9);
}

TEST(Runs, CountsCrossingsExactlyAndFindsACounter) {
  const auto statistics = run_check(
      "runs", Domain::of_range(0, 2), [n = 0U]() mutable { return n++ % 3; }, 45);
  EXPECT_NEAR(right_p(named(statistics, "above-below")), 0x1p-29, 1e-15);
  expect_finding(run_check(
                     "runs", kWords32, [n = 0U]() mutable { return n++; }, 300),
                 "up", "in a row");
}

TEST(Autocorrelation, MeasuresAPlantedCorrelation) {
  const auto statistics =
      run_check("autocorrelation", kWords32,
                tampered(kWords32, 10, [](auto, auto last) { return last; }), 400000);
  EXPECT_NEAR(expect_finding(statistics, "lag1", "u[n+1]").value, 0.1, 0.006);
  EXPECT_NEAR(named(statistics, "lag2").value, 0.01, 0.006);
}

TEST(SlowClassic, PValuesAreHonestOnEveryKindOfRange) {
  for (const Domain& domain :
       {Domain::of_bits(1), Domain::of_range(0, 2), kDice, Domain::of_range(0, 9),
        Domain::of_range(0, (1U << 31) - 2), kWords64}) {
    for (const char* test : {"frequency", "ks", "serial", "gap", "runs", "autocorrelation"}) {
      expect_honest(test, domain, 300, 400);
      expect_honest(test, domain, 20000, 200);
    }
  }
}

}  // namespace
}  // namespace rngaudit::testing
