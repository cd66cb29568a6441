// The families beyond SmallCrush's. tests/cli compares their p-values with TestU01's.
#include <gtest/gtest.h>

#include "battery/checks/testu01/registry.hpp"
#include "support/error.hpp"
#include "tests/support/check_harness.hpp"
#include "tests/support/vector_paths.hpp"

namespace rngaudit::battery::testu01 {
namespace {

using Family = std::pair<std::string, testing::Overrides>;

std::vector<Family> small_families() {
  return {{"serial-over", {{"samples", 3000}, {"divisions", 6}, {"dimensions", 3}}},
          {"collision-over", {{"samples", 3000}, {"divisions", 3}, {"dimensions", 11}}},
          {"close-pairs", {{"samples", 400}, {"nearest", 10}, {"replications", 3}}},
          {"bit-match", {{"samples", 500}, {"dimensions", 3}}},
          {"run", {{"samples", 20'000}, {"dropped_bits", 22}}},
          {"permutation", {{"samples", 1000}, {"group", 4}, {"replications", 2}}},
          {"collision-permutation", {{"samples", 1000}, {"group", 8}}},
          {"sample-product", {{"samples", 1000}}},
          {"sample-mean", {{"samples", 1000}, {"group", 5}}},
          {"sample-correlation", {{"samples", 2000}, {"lag", 3}}},
          {"appearance-spacings", {{"samples", 3002}, {"warm_up", 400}, {"length", 5}}},
          {"sum-collector", {{"samples", 500}, {"goal", 2.5}}},
          {"savir", {{"samples", 1000}, {"divisions", 100}, {"group", 4}}},
          {"gcd", {{"samples", 1000}, {"bits", 9}}},
          {"linear-complexity", {{"samples", 2000}, {"bits", 7}}},
          {"lempel-ziv", {{"log2_length", 13}}},
          {"fourier-1", {{"log2_length", 13}}},
          {"fourier-3", {{"samples", 40}, {"log2_length", 9}}},
          {"longest-run", {{"samples", 100}, {"length", 1000}}},
          {"periods", {{"samples", 2000}, {"bits", 9}}},
          {"hamming-weight", {{"samples", 1000}, {"length", 45}}},
          {"hamming-weight-2", {{"samples", 20'000}, {"length", 100}}},
          {"hamming-correlation", {{"samples", 1000}, {"length", 7}}},
          {"bit-runs", {{"samples", 5000}}},
          {"bit-autocorrelation", {{"samples", 20'000}, {"lag", 47}}},
          {"bit-serial", {{"samples", 5001}, {"length", 5}}},
          {"bit-collisions", {{"samples", 5001}, {"length", 17}}}};
}

std::vector<testing::ShownStatistic> run_family(const Family& family,
                                                const testing::Generator& next) {
  return testing::run_check("testu01-" + family.first, Domain::of_bits(32), next, 1'000'000,
                            family.second);
}

TEST(Testu01Families, AllFailAConstantStreamAndEnd) {
  ASSERT_EQ(small_families().size() + 10, testu01_check_types().size());
  for (const Family& family : small_families()) {
    for (const std::uint64_t word : {0U, ~0U}) {
      const auto statistics = run_family(family, [word] { return word; });
      EXPECT_TRUE(std::ranges::any_of(statistics, testing::is_decisive))
          << family.first << " on " << word;
      for (const testing::ShownStatistic& statistic : statistics) {
        EXPECT_TRUE(std::isfinite(statistic.value)) << family.first;
        EXPECT_FALSE(std::isnan(statistic.tails.log_smaller() + statistic.published_p.value_or(0)))
            << family.first;
      }
    }
  }
}

TEST(Testu01Families, GiveTheSameStatisticsOnEveryInstructionSet) {
  std::vector<Family> families = small_families();
  families.push_back({"periods", {{"samples", 2000}}});
  families.push_back({"close-pairs", {{"samples", 400}, {"nearest", 5}, {"dimensions", 12}}});
  for (const int side : {20, 50, 130}) {
    families.push_back({"matrix-rank", {{"samples", 41}, {"rows", side}, {"columns", side}}});
  }
  std::vector<double> first;
  testing::on_every_vector_path([&] {
    std::vector<double> values;
    for (const Family& family : families) {
      for (const testing::ShownStatistic& statistic :
           run_family(family, testing::sound(Domain::of_bits(32), 1))) {
        EXPECT_EQ(statistic.skip_reason, "") << family.first;
        values.push_back(statistic.value);
      }
    }
    if (first.empty()) first = values;
    EXPECT_EQ(values, first);
  });
}

TEST(Testu01Families, RefuseParametersThatDoNotGoTogether) {
  for (const Family& family : std::vector<Family>{{"serial-over", {{"samples", 1000}}},
                                                  {"collision-over", {{"divisions", 4}}},
                                                  {"close-pairs", {{"samples", 1000}}},
                                                  {"permutation", {{"group", 11}}},
                                                  {"sample-mean", {{"group", 60}}},
                                                  {"appearance-spacings", {{"length", 7}}},
                                                  {"gcd", {{"bits", 8}}},
                                                  {"hamming-weight", {{"length", 8}}},
                                                  {"bit-collisions", {{"length", 10}}}}) {
    EXPECT_THROW(run_family(family, {}), Error) << family.first;
  }
}

// A test that is skipped takes no values, and so would change the p-values of all after it.
TEST(SlowTestu01Families, AllRunAtFullSizeOnWordsOf31And32Bits) {
  for (const char* name : {"crush", "bigcrush"}) {
    for (const CheckConfig& check : load_battery(name).checks) {
      for (const int bits : {31, 32}) {
        EXPECT_FALSE(
            find_check_type(check.test)->make(Domain::of_bits(bits), check.parameters)->finished())
            << name << " " << check.id() << " on " << bits << " bits";
      }
    }
  }
}

TEST(SlowTestu01Families, AreHonest) {
  for (const Family& family : small_families()) {
    testing::expect_honest("testu01-" + family.first, Domain::of_bits(32), 1'000'000, 300,
                           family.second);
  }
}

// A uniform p-value lies outside 0.1 to 0.9 in one run of five; the limits are 3.5 deviations.
TEST(SlowTestu01Families, CorrectedValuesAreUniformWhereTestu01sAreNot) {
  constexpr int kRuns = 1000;

  for (const Family& family : small_families()) {
    const std::vector<std::string> far_off{"collision-over", "fourier-1", "fourier-3", "bit-runs",
                                           "bit-collisions"};
    if (std::ranges::count(far_off, family.first) == 0) continue;
    double corrected = 0, published = 0;
    for (int run = 0; run < kRuns; ++run) {
      const testing::ShownStatistic statistic =
          run_family(family, testing::sound(Domain::of_bits(32), run)).back();
      corrected += std::abs(statistic.corrected_p.value() - 0.5) > 0.4 ? 1 : 0;
      published += std::abs(statistic.published_p.value_or(0.5) - 0.5) > 0.4 ? 1 : 0;
    }
    EXPECT_NEAR(corrected / kRuns, 0.2, 0.045) << family.first;
    // TestU01's error in fourier-3 moves its p-values up, and so leaves this share alone.
    if (family.first == "fourier-3") continue;
    EXPECT_GT(std::abs(published / kRuns - 0.2), 0.045) << family.first;
  }
}

}  // namespace
}  // namespace rngaudit::battery::testu01
