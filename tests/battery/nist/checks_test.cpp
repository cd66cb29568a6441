#include <gtest/gtest.h>

#include <numeric>

#include "battery/checks/nist/evidence.hpp"
#include "battery/checks/nist/final_analysis.hpp"
#include "battery/checks/nist/registry.hpp"
#include "tests/support/check_harness.hpp"

namespace rngaudit::battery::nist {
namespace {

using testing::Generator;
using testing::is_decisive;
using testing::Overrides;
using testing::run_check;

const Domain kWords = Domain::of_bits(64);
constexpr std::uint64_t kSequenceWords = 15'625;

Overrides of_length(std::int64_t bits) { return {{"sequence_bits", bits}}; }

// One bit at a time, from a rule that sees the bits before it, the latest lowest.
Generator by_rule(std::function<bool(std::uint64_t past, std::uint64_t random)> rule) {
  return
      [rule = std::move(rule), random = testing::SoundBits(1), past = std::uint64_t{1}]() mutable {
        past = past << 1 | (rule(past, random()) ? 1 : 0);
        return past & 1;
      };
}

bool finds(const std::string& test, const Generator& bits) {
  return std::ranges::any_of(run_check(test, Domain::of_bits(1), bits, 1'000'000), is_decisive);
}

TEST(NistChecks, FindTheFlawsThatTheyAreMadeFor) {
  const auto biased = by_rule([](auto, auto random) { return random % 100 < 53; });
  const auto sticky =
      by_rule([](auto past, auto random) { return (past & 1) == (random % 100 < 56); });
  const auto lfsr = by_rule([](auto past, auto) { return ((past >> 30 ^ past >> 27) & 1) != 0; });
  const auto echo =
      by_rule([](auto past, auto random) { return (past >> 6 & 1) == (random % 100 < 65); });
  for (const char* test : {"frequency", "block-frequency", "cumulative-sums"}) {
    EXPECT_TRUE(finds(std::string("nist-") + test, biased)) << test;
  }
  for (const char* test : {"runs", "longest-run", "non-overlapping-template",
                           "overlapping-template", "approximate-entropy", "serial"}) {
    EXPECT_TRUE(finds(std::string("nist-") + test, sticky)) << test;
  }
  EXPECT_TRUE(finds("nist-rank", lfsr));
  EXPECT_TRUE(finds("nist-linear-complexity", lfsr));
  EXPECT_TRUE(finds("nist-dft", echo));
  EXPECT_TRUE(finds("nist-universal", echo));
}

TEST(NistChecks, FindAWalkThatIsDrawnToZero) {
  const auto tethered = by_rule([height = 0](auto, auto random) mutable {
    const bool up = std::abs(height) < 4 ? random % 2 == 0 : height < 0;
    height += up ? 1 : -1;
    return up;
  });
  for (const char* test : {"nist-random-excursions", "nist-random-excursions-variant",
                           "nist-cumulative-sums", "nist-block-frequency"}) {
    EXPECT_TRUE(finds(test, tethered)) << test;
  }
}

TEST(NistChecks, GiveFiniteNumbersForConstantAndAlternatingBits) {
  for (const CheckType& type : nist_check_types()) {
    for (const std::uint64_t word : {0UL, ~0UL, 0x5555555555555555UL}) {
      for (const testing::ShownStatistic& statistic : run_check(
               type.name, kWords, [word] { return word; }, 6250, of_length(400'000))) {
        if (!statistic.skip_reason.empty()) continue;
        const double p = statistic.published_p.value_or(-1);
        EXPECT_TRUE(p >= 0 && p <= 1 && std::isfinite(statistic.value) &&
                    statistic.tails.log_right <= 0 && std::isfinite(statistic.tails.log_smaller()))
            << type.name << "/" << statistic.name << " on " << word;
      }
    }
  }
}

TEST(NistChecks, CumulativeSumsHaveTheTailsOfAnExactCount) {
  for (const int steps : {100, 101}) {
    const auto stays_below = [steps](int wall) {
      std::vector<double> chances(2 * wall + 1);
      chances[wall] = 1;
      for (int step = 0; step < steps; ++step) {
        std::vector<double> next(chances.size());
        for (int at = 1; at < 2 * wall; ++at) next[at] = (chances[at - 1] + chances[at + 1]) / 2;
        chances = next;
      }
      return std::accumulate(chances.begin(), chances.end(), 0.0);
    };
    for (const int reach : {1, 2, 5, 20, 21, 50}) {
      // Straight up to `reach`, then down and up.
      const auto walk = [reach, step = 0]() mutable -> std::uint64_t {
        ++step;
        return step <= reach || (step - reach) % 2 == 0 ? 1 : 0;
      };
      const Tails tails =
          run_check("nist-cumulative-sums", Domain::of_bits(1), walk, steps, of_length(steps))[0]
              .tails;
      const double error = tails.log_right - std::log(1 - stays_below(reach));
      EXPECT_GT(error, -1e-7) << reach;
      EXPECT_LT(error, reach <= 20 ? 1e-7 : std::log(2)) << reach;
      if (reach > 20) continue;
      EXPECT_NEAR(tails.log_left.value_or(1), std::log(stays_below(reach + 1)), 1e-7) << reach;
    }
  }
}

TEST(NistChecks, ManySequencesShowWhatOneDoesNot) {
  // Each sequence is one standard deviation heavy.
  const auto heavy = [random = testing::SoundBits(1)]() mutable {
    return random() | (random() % 16 == 0 ? 1 : 0);
  };
  EXPECT_FALSE(is_decisive(run_check("nist-frequency", kWords, heavy, kSequenceWords)[0]));
  EXPECT_TRUE(is_decisive(run_check("nist-frequency", kWords, heavy, 100 * kSequenceWords)[0]));
}

TEST(NistChecks, OneBadSequenceIsNamed) {
  const auto stuck = [random = testing::SoundBits(1), at = std::uint64_t{0}]() mutable {
    return ++at / 200 == 6 * kSequenceWords / 200 + 1 ? 0 : random();
  };
  const testing::ShownStatistic statistic =
      run_check("nist-frequency", kWords, stuck, 30 * kSequenceWords)[0];
  EXPECT_TRUE(is_decisive(statistic));
  EXPECT_TRUE(statistic.finding.find("in sequence 7 of 30") != std::string::npos)
      << statistic.finding;
}

TEST(NistEvidence, ForgivesASmallErrorInEveryPValueButNotALargeOne) {
  const auto log_p = [](double inflation) {
    constexpr int kCount = 100'000;
    Evidence evidence;
    for (int i = 0; i < kCount; ++i) evidence.add(i, inflation * std::log((i + 0.5) / kCount));
    return evidence.summary({}).log_p;
  };
  EXPECT_GT(log_p(1.05), std::log(0.01));
  EXPECT_LT(log_p(1.2), std::log(1e-12));
}

TEST(NistFinalAnalysis, RoundsAndMarksAsNistsProgramDoes) {
  FinalAnalysis analysis(true);
  // In single precision 0.01 and 0.7 are a little less, and 4e-7 is printed as 0.
  for (const double p : {0.01, 0.7, 1.0, 4e-7}) analysis.add(p);
  const auto described = [](const FinalAnalysis& of) {
    Statistic statistic;
    of.describe(statistic);
    return testing::ShownStatistic(statistic);
  };
  testing::ShownStatistic statistic;
  statistic = described(analysis);
  EXPECT_EQ(statistic.data["histogram"], (std::vector<double>{1, 0, 0, 0, 0, 0, 1, 0, 0, 1}));
  EXPECT_EQ(statistic.note, "2 of 3 sequences pass.");
  EXPECT_FALSE(statistic.published_p);
  for (int i = 0; i < 997; ++i) analysis.add(0.5);
  statistic = described(analysis);
  EXPECT_EQ(statistic.note, "999 of 1000 sequences pass. NIST marks the uniformity.");
  for (int i = 0; i < 1000; ++i) analysis.add(0.5);
  statistic = described(analysis);
  EXPECT_EQ(statistic.data["proportion_marked"], std::vector{1.0}) << "too many pass";
}

TEST(SlowNistChecks, AreHonestOnOneSequence) {
  for (const CheckType& type : nist_check_types()) {
    const bool wants_long =
        type.name == "nist-universal" || type.name.find("excursions") != std::string::npos;
    const std::int64_t bits = wants_long ? 400'000 : 32'000;
    testing::expect_honest(type.name, kWords, bits / 64, 200, of_length(bits));
  }
}

// Short sequences have the worst approximations, and many of them add the errors up.
TEST(SlowNistChecks, PassTenThousandShortSequencesOfAnyRange) {
  for (const CheckType& type : nist_check_types()) {
    Overrides overrides = of_length(1100);
    overrides["sequences"] =
        std::int64_t{type.name == "nist-non-overlapping-template" ? 2000 : 10'000};
    if (type.name == "nist-serial") overrides["serial_bits"] = std::int64_t{9};
    const Domain domain = Domain::of_range(1, 999'999'999'999);
    for (const testing::ShownStatistic& statistic :
         run_check(type.name, domain, testing::sound(domain, 1), 1'000'000, overrides)) {
      EXPECT_GT(statistic.tails.log_smaller(), std::log(1e-5))
          << type.name << "/" << statistic.name;
    }
  }
}

}  // namespace
}  // namespace rngaudit::battery::nist
