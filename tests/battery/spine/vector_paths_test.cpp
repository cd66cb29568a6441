// Whole batteries give the same statistics on every instruction set.
#include "tests/support/vector_paths.hpp"

#include <set>

#include "battery/kernels/bit_counts.hpp"
#include "tests/support/check_harness.hpp"

namespace rngaudit::testing {
namespace {

void expect_same_on_every_path(const Battery& battery, const Domain& domain, std::uint64_t values) {
  std::vector<std::tuple<std::string, double, double>> first;
  on_every_vector_path([&] {
    TestSource source(domain, sound(domain, 5), values);
    decltype(first) rows;
    for (const StatisticResult& row : run_battery(source, battery, {.threads = 1}).results) {
      if (row.verdict != StatisticVerdict::kSkipped)
        rows.emplace_back(row.id, row.value, row.log10_p);
    }
    EXPECT_GE(rows.size(), battery.checks.size());
    if (first.empty()) first = rows;
    EXPECT_EQ(rows, first);
  });
}

Battery standard_without_lattices() {
  Battery battery = load_battery("standard");
  // Lattice reduction has no vector path, and would take most of the time.
  std::erase_if(battery.checks, [](const CheckConfig& check) { return check.test == "spectral"; });
  set_parameter(battery, "length=2048");
  return battery;
}

// Otherwise the tests below would compare one path with itself.
TEST(VectorPaths, AreReallySwitched) {
  std::set<std::size_t> chosen;
  on_every_vector_path([&] {
    hamming_distance(nullptr, nullptr, 0);
    chosen.insert(hwy::GetChosenTarget().GetIndex());
  });
  EXPECT_EQ(chosen.size(), hwy::SupportedAndGeneratedTargets().size());
}

TEST(VectorPaths, Standard) {
  expect_same_on_every_path(standard_without_lattices(), Domain::of_bits(32), 20000);
}

TEST(SlowVectorPaths, StandardOnWideAndOddValues) {
  expect_same_on_every_path(standard_without_lattices(), Domain::of_bits(64), 70001);
  expect_same_on_every_path(standard_without_lattices(), Domain::of_range(1, 2147483646), 70001);
}

TEST(SlowVectorPaths, SmallCrush) {
  Battery battery = load_battery("smallcrush");
  set_parameter(battery, "samples=3001");
  set_parameter(battery, "testu01-max-of-t.divisions=100");
  expect_same_on_every_path(battery, Domain::of_bits(32), 2'000'000);
}

TEST(SlowVectorPaths, Nist) {
  expect_same_on_every_path(load_battery("nist"), Domain::of_bits(8), 125'000);
}

}  // namespace
}  // namespace rngaudit::testing
