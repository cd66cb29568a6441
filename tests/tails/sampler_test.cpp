// The sampler itself, on cases that are small enough to enumerate. It is given each statistic in
// place of the logarithm of a p-value, so none of the product's code takes part.
#include <gtest/gtest.h>

#include <map>

#include "tests/tails/walks.hpp"

namespace rngaudit::tails {
namespace {

using Law = std::map<double, double>;  // The chance of each value of a statistic.

// At each value where the exact right tail passes a power of 100, and at the least value.
void expect_sampler_finds(Walk& walk, const Law& law, double least_chance, std::size_t samples) {
  const auto reported = [&] { return battery::Tails{-walk.statistic(), walk.statistic()}; };
  const Multicanonical sampler(walk, reported, samples, 1);
  const auto expect_near = [](const Estimate& estimate, double exact) {
    EXPECT_NEAR(estimate.chance, exact, 4 * estimate.error);
    EXPECT_LT(estimate.error, 0.05 * exact);
  };
  constexpr double kRounding = 1e-6;
  double tail = 0, level = least_chance;
  for (auto value = law.rbegin(); value != law.rend() && level < 0.1; ++value) {
    tail += value->second;
    if (tail < level) continue;
    expect_near(sampler.right(std::exp(kRounding - value->first)), tail);
    level *= 100;
  }
  EXPECT_GT(level, 0.1);
  expect_near(sampler.left(std::exp(law.begin()->first + kRounding)), law.begin()->second);
}

// So that equal values are one, whatever the order of their terms.
double rounded(double statistic) { return std::round(statistic * 1e8) / 1e8; }

TEST(Sampler, FindsTheExactTailsOfFourCells) {
  for (const std::vector<double>& expected :
       {std::vector<double>{10, 10, 10, 10}, std::vector<double>{10, 10, 20, 160}}) {
    const double draws = std::reduce(expected.begin(), expected.end());
    Law law;
    const auto add = [&](const std::array<int, 4>& counts) {
      double pearson = 0, ratio = 0, log_chance = std::lgamma(draws + 1);
      for (std::size_t cell = 0; cell < counts.size(); ++cell) {
        pearson += std::pow(counts[cell] - expected[cell], 2) / expected[cell];
        if (counts[cell] > 0) ratio += 2 * counts[cell] * std::log(counts[cell] / expected[cell]);
        log_chance +=
            counts[cell] * std::log(expected[cell] / draws) - std::lgamma(counts[cell] + 1);
      }
      law[rounded(std::min(pearson, ratio))] += std::exp(log_chance);
    };
    const auto all = static_cast<int>(draws);
    for (int a = 0; a <= all; ++a) {
      for (int b = 0; a + b <= all; ++b) {
        for (int c = 0; a + b + c <= all; ++c) add({a, b, c, all - a - b - c});
      }
    }
    CellWalk walk(expected);
    expect_sampler_finds(walk, law, 1e-12, 1'000'000);
  }
}

TEST(Sampler, FindsTheExactTailsOfOverlappingTriples) {
  for (const auto& [symbols, triples] : {std::pair(2, 22), std::pair(3, 12)}) {
    const int cells = symbols * symbols * symbols;
    const auto strings = static_cast<int>(std::lround(std::pow(symbols, triples + 2)));
    const auto pearson = [total = triples](const std::vector<int>& counts) {
      const double mean = total / static_cast<double>(counts.size());
      double sum = 0;
      for (const int count : counts) sum += (count - mean) * (count - mean) / mean;
      return sum;
    };
    Law law;
    std::vector<int> of_triples, of_pairs;
    for (int string = 0; string < strings; ++string) {
      of_triples.assign(cells, 0);
      of_pairs.assign(cells / symbols, 0);
      for (int start = 0, rest = string; start < triples; ++start, rest /= symbols) {
        ++of_triples[rest % cells];
        ++of_pairs[rest % (cells / symbols)];
      }
      law[rounded(pearson(of_triples) - pearson(of_pairs))] += 1.0 / strings;
    }
    TupleWalk walk(symbols, 3, triples);
    expect_sampler_finds(walk, law, 1e-6, 4'000'000);
  }
}

}  // namespace
}  // namespace rngaudit::tails
