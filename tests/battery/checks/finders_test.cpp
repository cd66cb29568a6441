#include <numbers>

#include "tests/battery/checks/flawed_generators.hpp"

namespace rngaudit::testing {
namespace {

constexpr double kLn2 = std::numbers::ln2;

TEST(Bits, NamesTheBitWithAnExactP) {
  // One of 64 bits is 1 in all of 100 words: 64 * 2 * 2^-100.
  const auto stuck =
      run_check("bits", kWords64,
                tampered(kWords64, 1, [](auto value, auto) { return value | 1ULL << 37; }), 100);
  EXPECT_NEAR(expect_finding(stuck, "bias", "bit 37 is always 1").tails.log_right, -93 * kLn2,
              1e-6);
  const auto sticky =
      tampered(kWords32, 30, [](auto value, auto last) { return (value & ~512U) | (last & 512); });
  expect_finding(run_check("bits", kWords32, sticky, 100000), "sticky", "bit 9 is sticky");
}

TEST(BitPairs, NamesBothBits) {
  const auto copy = [](std::uint64_t value, std::uint64_t from) {
    return (value & ~(1ULL << 50)) | (from >> 3 & 1) << 50;
  };
  const auto always =
      run_check("bit-pairs", kWords64,
                tampered(kWords64, 1, [&](auto value, auto) { return copy(value, value); }), 128);
  EXPECT_NEAR(expect_finding(always, "", "bit 3 and bit 50 of a word").tails.log_right,
              std::log(2016) - 127 * kLn2, 1e-6);
  expect_finding(
      run_check("bit-pairs", kWords64, tampered(kWords64, 20, copy), 50000, {{"lag", 1}}), "",
      "bit 3 of x[n] and bit 50 of x[n+1]");
}

TEST(Differences, FindsACounterThatIsHashedOnce) {
  const Generator hashed = [x = 0ULL]() mutable {
    const std::uint64_t z = (x += 0xda942042e4dd58b5, x ^ x >> 29) * 0xbf58476d1ce4e5b9;
    return z ^ z >> 35;
  };
  expect_finding(run_check("differences", kWords64, hashed, 20000), "pair", "poorly mixed");
  // Bit 7 repeats every 16 words, so 984 differences are all 0: 7 lags * 32 bits * 2 * 2^-984.
  const Generator cyclic = [next = sound(kWords32, 1), n = 0U]() mutable {
    return (next() & ~128U) | (0xb38eU >> n++ % 16 & 1) << 7;
  };
  EXPECT_NEAR(expect_finding(run_check("differences", kWords32, cyclic, 1000), "bit",
                             "bit 7 of x[n] xor x[n-16]")
                  .tails.log_right,
              std::log(7 * 64) - 984 * kLn2, 0.01);
}

TEST(Unmixed, UndoesALastXorshift) {
  // Bit 0 of z alternates, so 996 words all differ from the one before: 56 * 4 * 64 * 2 * 2^-996.
  const Generator hidden = [next = sound(kWords64, 1), n = 0U]() mutable {
    const std::uint64_t z = next() << 1 | n++ % 2;
    return z ^ z >> 17;
  };
  const ShownStatistic statistic =
      expect_finding(run_check("unmixed", kWords64, hidden, 1000), "", "(z >> 17), bit 0");
  EXPECT_NEAR(statistic.tails.log_right, std::log(56 * 4 * 64) - 995 * kLn2, 0.01);
}

Generator one_linear_bit(int bit, std::size_t near, std::size_t far) {
  return
      [=, lfsr = lagged<std::uint8_t>(near, far, std::bit_xor()), rest = SoundBits(2)]() mutable {
        return (rest() & ~(1ULL << bit)) | (lfsr() & 1) << bit;
      };
}

TEST(LinearComplexity, GivesTheDegreeOfATrinomialInAnyBit) {
  // (2^(2 * 127 + 1) + 1) / 3 of the sequences of 1,024 bits have a degree up to 127.
  const ShownStatistic statistic =
      expect_finding(run_check("linear-complexity", kWords64, one_linear_bit(37, 1, 127), 1024), "",
                     "bit 37 follows an LFSR of degree 127");
  EXPECT_NEAR(statistic.tails.log_right, (255 - 1024) * kLn2 + std::log(64.0 / 3), 1e-6);
  EXPECT_EQ(statistic.severity, Severity::kMajor);
}

TEST(SlowLinearComplexity, ReachesPast20000AndCallsThatMinor) {
  const auto statistics =
      run_check("linear-complexity", kWords64, one_linear_bit(60, 9739, 23209), 60000);
  EXPECT_EQ(expect_finding(statistics, "", "bit 60 follows an LFSR of degree 23,209").severity,
            Severity::kMinor);
}

TEST(Rank, CountsAndNamesTheRelationsInARow) {
  // Rows of 16 words hold a relation of lag 5 at 11 places.
  const ShownStatistic statistic =
      expect_finding(run_check("rank", kWords64, one_linear_bit(9, 2, 5), 20000), "",
                     "bit 9 of x[n] xor bit 9 of x[n+3] xor bit 9 of x[n+5] is always 0");
  EXPECT_EQ(statistic.value, 11);
}

TEST(Lagged, NamesEachKindOfRecurrence) {
  const auto statistics = [](const Domain& domain, const Generator& next) {
    return run_check("lagged", domain, next, 8000);
  };
  expect_finding(statistics(kWords64, lagged<std::uint64_t>(30, 127, std::plus())), "two-lags",
                 "x[n] = x[n-30] + x[n-127] (mod 2^64)");
  expect_finding(statistics(Domain::of_bits(16), lagged<std::uint16_t>(273, 607, std::minus())),
                 "two-lags", "x[n] = x[n-273] - x[n-607] (mod 2^16)");
  expect_finding(statistics(Domain::of_bits(8), lagged<std::uint8_t>(38, 89, std::plus())),
                 "two-lags", "x[n] = x[n-38] + x[n-89]");
  expect_finding(statistics(kWords32, lagged<std::uint32_t>(103, 250, std::bit_xor())), "two-lags",
                 "x[n] = x[n-103] xor x[n-250]");
  const auto decimal = [](std::uint64_t near, std::uint64_t far) {
    return (far % 1000000000 + 1000000007 - near % 1000000000) % 1000000000;
  };
  expect_finding(statistics(Domain::of_range(0, 999999999), lagged<std::uint32_t>(24, 55, decimal)),
                 "two-lags", "x[n] = -x[n-24] + x[n-55] + 7 (mod 1000000000)");
  const auto turned = [](std::uint32_t near, std::uint32_t far) {
    return std::rotl(near, 5) + std::rotl(far, 27);
  };
  // 1,024 hits, each with a chance of 2^-32.
  EXPECT_NEAR(expect_finding(statistics(kWords32, lagged<std::uint32_t>(71, 400, turned)),
                             "rotations", "rotl(x[n-400], 27) + rotl(x[n-71], 5)")
                  .tails.log_right,
              -32 * 1024 * kLn2, 0.01);
  const auto carrying = [carry = std::uint64_t{0}](auto, std::uint64_t old) mutable {
    const std::uint64_t sum = 8193 * old + carry;
    return carry = sum >> 32, sum;
  };
  expect_finding(statistics(kWords32, lagged<std::uint32_t>(1, 1500, carrying)), "multiple",
                 "x[n] = 8193*x[n-1500]");
}

TEST(SlowLagged, ReachesTheLongestLagThroughTruncation) {
  const Generator top = [next = lagged<std::uint64_t>(31337, 65536, std::minus())]() mutable {
    return next() >> 40;
  };
  const auto statistics = run_check("lagged", Domain::of_bits(24), top, 140000);
  EXPECT_EQ(
      expect_finding(statistics, "two-lags", "x[n] = x[n-31337] - x[n-65536], give or take a carry")
          .severity,
      Severity::kMinor);
}

TEST(LaggedBits, SeesThroughARotatedSum) {
  const auto turned = [](std::uint32_t near, std::uint32_t far) {
    return std::rotl(near + (far >> 3), 11);
  };
  const ShownStatistic statistic = expect_finding(
      run_check("lagged-bits", kWords32, lagged<std::uint32_t>(418, 1279, turned), 2000), "",
      "bit 11 of x[n] = bit 0 of x[n-418] xor bit 3 of x[n-1279]");
  EXPECT_NEAR(statistic.tails.log_right, -255 * kLn2, 1e-6);
}

TEST(Repeats, TellsAPeriodFromAReplayedBlock) {
  const auto restarting = [](const Domain& domain, std::uint64_t period) {
    return [=, next = sound(domain, 1), n = 0ULL]() mutable {
      if (n++ % period == 0) next = sound(domain, 1);
      return next();
    };
  };
  expect_finding(run_check("repeats", kWords32, restarting(kWords32, 1000003), 1400000), "",
                 "periodic");
  expect_finding(run_check("repeats", kWords64, restarting(kWords64, 5003), 12000), "",
                 "what it gave 5,003 values earlier");
  const Generator stale = [next = sound(kWords32, 1), buffer = std::vector<std::uint64_t>(512),
                           n = 0ULL]() mutable {
    std::uint64_t& slot = buffer[n % 512];
    return n++ / 512 == 100 ? slot : slot = next();
  };
  expect_finding(run_check("repeats", kWords32, stale, 100000), "", "replays a block");
}

TEST(EqualValues, NamesTheLag) {
  const Generator echo = [next = sound(kWords64, 1),
                          seen = std::vector<std::uint64_t>()]() mutable {
    seen.push_back(seen.size() % 10000 == 9999 ? seen[seen.size() - 777] : next());
    return seen.back();
  };
  // Three matches at one of 30,000 lags, where each expects 30,000 / 2^64.
  const ShownStatistic statistic = expect_finding(run_check("equal-values", kWords64, echo, 30000),
                                                  "lag", "x[n] = x[n-777] was seen 3 times");
  EXPECT_NEAR(statistic.tails.log_right, 4 * std::log(30000) - 192 * kLn2 - std::log(6), 1e-6);
}

TEST(Distinct, FindsAPermutationAndAMissingHalf) {
  const Domain domain = Domain::of_bits(24);
  // The chance of no repeat is e^-mean, with a mean near C(n, 2) / 2^24 - C(n, 3) / 2^48.
  const ShownStatistic statistic = expect_finding(
      run_check("distinct", domain, truncated_lcg(69069, 24, 24), 40000), "", "too seldom");
  EXPECT_NEAR(statistic.tails.log_smaller(), -47.6446, 1e-3);
  const auto even = tampered(
      domain, 1, [](auto value, auto) { return value ^ (std::popcount(value) & 1) << 20; });
  expect_finding(run_check("distinct", domain, even, 200000, {{"capacity", 1 << 16}}), "",
                 "too often");
}

TEST(SlowFinders, PValuesAreHonest) {
  for (const Domain& domain : {Domain::of_bits(8), kDice, Domain::of_bits(17),
                               Domain::of_range(1, (1U << 31) - 2), kWords64}) {
    for (const char* test :
         {"bits", "bit-pairs", "differences", "repeats", "equal-values", "distinct"})
      expect_honest(test, domain, 20000, 200);
    expect_honest("bit-pairs", domain, 4000, 200, {{"lag", 1}});
    expect_honest("unmixed", domain, 3000, 200);
    expect_honest("linear-complexity", domain, 4000, 200, {{"length", 256}});
    expect_honest("rank", domain, 20000, 200, {{"columns", 128}});
    expect_honest("lagged-bits", domain, 8000, 200, {{"max_lag", 64}});
    if (domain != kDice) expect_honest("lagged", domain, 2000, 200);
  }
}

}  // namespace
}  // namespace rngaudit::testing
