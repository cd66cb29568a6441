#include <numeric>

#include "battery/kernels/lattice.hpp"
#include "engines/builtin/registry.hpp"
#include "tests/battery/checks/flawed_generators.hpp"
#include "tests/support/layer_names.hpp"

namespace rngaudit::testing {
namespace {

Generator engine_values(const std::string& spec) {
  return [source = std::shared_ptr(open_engine(spec))] {
    std::uint64_t value = 0;
    source->fill({&value, 1}, {});
    return value;
  };
}

std::vector<ShownStatistic> planes(const Domain& domain, const Generator& next, int dimension,
                                   Overrides more = {}) {
  more["dimensions"] = IntegerList{dimension};
  return run_check("spectral", domain, next, 300000, more);
}

TEST(Spectral, NamesRandusPlanesFromThreeHundredValues) {
  const auto statistics = run_check("spectral", Domain::of_bits(31), engine_values("randu"), 300,
                                    {{"dimensions", IntegerList{3}}});
  expect_finding(statistics, "dim3",
                 "9*u[n] - 6*u[n+1] + u[n+2] is an integer: all triples lie on 15 planes");
}

// Knuth's table has nu^2 = 52804 for this multiplier in 4 dimensions.
TEST(Spectral, FindsTheShortestVectorOfAPublishedLattice) {
  std::vector<std::uint64_t> points(16);
  std::ranges::generate(points, [next = truncated_lcg(69069, 32, 32)] { return next() << 32; });
  const Relation shortest = short_relations(points, 4, 12, 32, 0).front();
  EXPECT_EQ(std::inner_product(shortest.begin(), shortest.end(), shortest.begin(), 0L), 52804);
  EXPECT_EQ(planes(kWords32, truncated_lcg(69069, 32, 32), 4)[0].severity, Severity::kMajor);
}

TEST(Spectral, FindsLatticesInLowBitsAndAtAStride) {
  const Generator low_half = [lcg = truncated_lcg(0xd1342543de82ef95, 40, 16),
                              top = SoundBits(1)]() mutable { return top() << 16 | lcg(); };
  expect_finding(planes(kWords64, low_half, 8, {{"low_bits", 16}}), "dim8", "low 16 bits");
  const Generator cubic = [x = 77ULL]() mutable {
    return (x += 2 * x * x * x + 4 * x * x + 1) >> 32;
  };
  expect_finding(planes(kWords32, cubic, 12, {{"stride", 64}}), "dim12", "hyperplanes");
}

TEST(SlowSpectral, FindsFinePlanesAndCallsThemMinor) {
  EXPECT_EQ(expect_finding(planes(kWords32, engine_values("mrg32k3a"), 24), "dim24", "hyperplanes")
                .severity,
            Severity::kMinor);
  // Multiply-with-carry with 256 bits of state, in 32-bit and in 64-bit words.
  std::uint64_t carry = 1;
  const auto step = [&](int bits, std::uint64_t multiplier) {
    return [=, &carry](auto, std::uint64_t old) {
      const Uint128 sum = Uint128{multiplier} * old + carry;
      carry = static_cast<std::uint64_t>(sum >> bits);
      return static_cast<std::uint64_t>(sum);
    };
  };
  expect_finding(planes(kWords32, lagged<std::uint32_t>(1, 7, step(32, 0xd1342543)), 24), "dim24",
                 "hyperplanes");
  expect_finding(planes(kWords64, lagged<std::uint64_t>(1, 3, step(64, 0xd1342543de82ef95)), 16),
                 "dim16", "hyperplanes");
}

TEST(SlowSpectral, AGridIsNoLattice) {
  for (const Domain& domain :
       {Domain::of_range(0, 36), Domain::of_bits(8), Domain::of_reals(1000000), kWords64}) {
    expect_honest("spectral", domain, 400, 200, {{"dimensions", IntegerList{2, 5}}});
  }
}

}  // namespace
}  // namespace rngaudit::testing
