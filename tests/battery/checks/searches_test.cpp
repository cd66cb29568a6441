// The finders that search among many relations: twins, residues, strides, lags and buffers.
#include <gsl/gsl_cdf.h>

#include <complex>
#include <numbers>
#include <set>

#include "support/error.hpp"
#include "tests/battery/checks/flawed_generators.hpp"

namespace rngaudit::testing {
namespace {

constexpr std::size_t kBeforeTwins = 1 << 18;

TEST(Twins, CountsThePairsOfASetAndNamesTheBitThatFollowsTheKey) {
  // The low 12 bits of a value settle bit 3 of the next one, by a table.
  const auto table = values_of(sound(kWords16, 2), 4096);
  const auto x = values_of(
      tampered(kWords16, 1,
               [&](auto value, auto last) { return (value & ~8U) | (table[last % 4096] & 8); }),
      kBeforeTwins + kBlockValues);
  std::set<std::uint64_t> keys;
  for (std::size_t at = kBeforeTwins + 2; at + 3 <= x.size(); ++at) keys.insert(x[at] % 4096);
  const auto pairs = static_cast<double>(kBlockValues - 4 - keys.size());
  const auto statistics =
      run_check("twins", kWords16, replay(x), x.size(), {{"key_pieces", 1}, {"key_bits", 12}});
  EXPECT_NEAR(expect_finding(statistics, "parity", "low 12 bits of a value, bit 3 of d[+1]").value,
              std::sqrt(pairs), 1e-9);
  expect_finding(statistics, "closeness", "16 bits after them");
}

TEST(Twins, SeesPastACounterOnlyWithItsPhaseInTheKey) {
  const auto table = values_of(sound(kWords16, 2), 1 << 16);
  const Generator keyed = [&, next = sound(kWords16, 1), last = 0ULL, n = 0U]() mutable {
    const std::uint64_t entry = table[last % 256 * 256 + n++ % 256];
    return last = n % 2 == 0 ? entry : next();
  };
  const Overrides key = {{"key_pieces", 1}, {"key_bits", 8}, {"phase_bits", 8}};
  expect_finding(run_check("twins", kWords16, keyed, kBeforeTwins + 16384, key), "closeness",
                 "a multiple of 2^8 apart");
  const Overrides plain = {{"key_pieces", 1}, {"key_bits", 8}};
  EXPECT_FALSE(
      is_decisive(run_check("twins", kWords16, keyed, kBeforeTwins + 2000, plain).front()));
}

TEST(Twins, SaysWhichBitsItReadsOfAWordThatIsNoWholeBytes) {
  const Domain domain = Domain::of_bits(31);
  const auto stuck = tampered(domain, 1, [](auto value, auto) { return value | 0x20; });
  const auto statistics = run_check("twins", domain, stuck, kBeforeTwins + 4000, {{"key_bits", 2}});
  expect_finding(statistics, "parity", "bit 5 of d[");
  expect_finding(statistics, "parity", "from the low 16 bits of each word");
}

TEST(Twins, RefusesAKeyThatIsTooLongAndSkipsOneThatIsTooWide) {
  EXPECT_THROW(run_check("twins", kWords32, {}, 0, {{"key_pieces", 3}}), Error);
  EXPECT_EQ(run_check("twins", Domain::of_bits(8), {}, 0)[0].skip_reason,
            "needs words of at least 14 bits");
}

TEST(SlowTwins, FindsASmallChaoticGeneratorInThePiecesOfWiderWords) {
  const Generator halves = [a = std::uint16_t{1}, b = std::uint16_t{2},
                            c = std::uint16_t{3}]() mutable {
    const auto step = [&] {
      const auto out = static_cast<std::uint16_t>(a + b);
      a = static_cast<std::uint16_t>(b ^ b >> 3);
      b = static_cast<std::uint16_t>(c * 5);
      c = static_cast<std::uint16_t>(std::rotl(c, 6) + out);
      return std::uint64_t{out};
    };
    const std::uint64_t first = step();
    return first | step() << 16;
  };
  expect_finding(
      run_check("twins", kWords32, halves, 1 << 23, {{"piece_bits", "16"}, {"key_bits", 12}}),
      "parity", "2 16-bit pieces in a row");
}

TEST(ResidueSums, MatchesTheSumOfRootsForARecurrenceThatAddsAndRotates) {
  const auto turned = [](std::uint32_t near, std::uint32_t far) {
    return std::rotl(near, 3) + far;
  };
  const auto x = values_of(lagged<std::uint32_t>(1, 3, turned), 65 * kBlockValues);
  // Modulo 17, x[n+3] = 8 x[n+2] + x[n] less a carry. Any multiple of that relation may be the
  // worst.
  double largest = 0;
  for (std::uint64_t factor = 1; factor < 17; ++factor) {
    std::complex<double> sum;
    for (std::size_t at = 0; at < x.size(); ++at) {
      if (at % kBlockValues + 3 >= kBlockValues) continue;
      const std::uint64_t turns = factor * (x[at] + 8 * x[at + 2] + 16 * x[at + 3]) % 17;
      sum += std::polar(1.0, 2 * std::numbers::pi * static_cast<double>(turns) / 17);
    }
    largest = std::max(largest, std::abs(sum));
  }
  const auto statistics =
      run_check("residue-sums", kWords32, replay(x), x.size(), {{"modulus", "17"}});
  EXPECT_NEAR(expect_finding(statistics, "", "modulo 17").value,
              largest * std::sqrt(2.0 / (65 * (kBlockValues - 3))), 1e-6);
}

TEST(Strides, MatchesPearsonsTailAndFindsAWideLcg) {
  const auto x = values_of(sound(kWords32, 1), 2048);
  double least = 1;
  for (const int shift : {0, 26}) {
    std::array<double, 64> cells{};
    for (std::size_t at = 0; at < 1024; ++at) ++cells[(x[at + 1024] - x[at]) >> shift & 63];
    double pearson = 0;
    for (const double cell : cells) pearson += (cell - 16) * (cell - 16) / 16;
    least = std::min(least, gsl_cdf_chisq_Q(pearson, 63));
  }
  EXPECT_NEAR(right_p(run_check("strides", kWords32, replay(x), 2048)[0]), 2 * least, 1e-6);
  const Generator lcg =
      truncated_lcg(Uint128{0x2360ed051fc65da4} << 64 | 0x4385df649fccf645, 96, 16);
  expect_finding(run_check("strides", kWords16, lcg, 1 << 16), "", "values 1,024 apart");
}

TEST(BufferRank, CountsTheLostDimensionsOfABufferThatIsReadBackwards) {
  const Generator backwards = [bit = lagged<std::uint8_t>(1, 15, std::bit_xor()),
                               rest = sound(kWords32, 1),
                               buffer = std::vector<std::uint64_t>()]() mutable {
    if (buffer.empty()) std::generate_n(std::back_inserter(buffer), 7, std::ref(bit));
    const std::uint64_t low = buffer.back() & 1;
    buffer.pop_back();
    return (rest() & ~1U) | low;
  };
  // A row has 28 low bits, of a recurrence with 15 bits of state.
  const Overrides small = {{"columns", 28 * 32}, {"longest_buffer", 8}};
  const auto statistics = run_check("buffer-rank", kWords32, backwards, 1 << 20, small);
  EXPECT_EQ(expect_finding(statistics, "", "for one n in every 7").value, 28 - 15);
}

TEST(Rank, FindsALinearGeneratorBehindARunningSum) {
  const Generator sums = [step = lagged<std::uint32_t>(3, 7, std::bit_xor()), coin = SoundBits(1),
                          sum = 0U]() mutable {
    return sum += static_cast<std::uint32_t>((coin() & ~0x100000U) | (step() & 0x100000));
  };
  const auto x = values_of(sums, 40000);
  EXPECT_EQ(run_check("rank", kWords32, replay(x), 40000)[0].value, 0);
  const auto statistics = run_check("rank", kWords32, replay(x), 40000, {{"of", "steps"}});
  EXPECT_EQ(expect_finding(statistics, "", "where x[n] is the step").value, 32 - 7);
}

TEST(LagParities, CountsAParityThatHoldsForSomeValuesOnly) {
  const auto now_and_then = [coin = SoundBits(1)](std::uint32_t near, std::uint32_t far) mutable {
    return coin() % 4 == 0 ? (coin() & ~1U) | ((near ^ far) & 1) : coin();
  };
  constexpr std::size_t kColumns = 256, kLane = kColumns + 40;
  const auto x = values_of(lagged<std::uint32_t>(11, 37, now_and_then), 64 * kLane);
  double excess = 0;
  for (std::size_t at = 0; at < x.size(); ++at) {
    if (at % kLane < kColumns) excess += (x[at] ^ x[at + 26] ^ x[at + 37]) % 2 == 0 ? 1 : -1;
  }
  const auto statistics = run_check("lag-parities", kWords32, replay(x), x.size(),
                                    {{"max_lag", 40}, {"words", 64 * std::int64_t{kColumns}}});
  EXPECT_NEAR(expect_finding(statistics, "", "x[n] xor x[n+26] xor x[n+37], the low bit").value,
              excess / 128, 1e-9);
}

TEST(LagParities, FindsASumBehindNoiseAndOneWithADoubledTerm) {
  const Generator noisy = [sum = lagged<std::uint32_t>(5, 17, std::plus()),
                           noise = SoundBits(1)]() mutable {
    return (sum() + noise() % 0x60000000) & UINT32_MAX;
  };
  Overrides sizes = {{"max_lag", 20}, {"words", 16384}};
  expect_finding(run_check("lag-parities", kWords32, noisy, 20000, sizes), "",
                 "x[n] xor x[n+12] xor x[n+17]");
  const Generator squared = [x = values_of(sound(kWords32, 1), 13)]() mutable {
    const std::size_t n = x.size();
    x.push_back((x[n - 1] - 2 * x[n - 7] + x[n - 13] + SoundBits(n)() % 16) & UINT32_MAX);
    return x.back();
  };
  sizes["terms"] = 4;
  expect_finding(run_check("lag-parities", kWords32, squared, 20000, sizes), "", "2*x[n+6]");
}

Generator with_low_bit(const Generator& bit) {
  return [=, rest = sound(kWords32, 1)] { return (rest() & ~1U) | (bit() & 1); };
}

Generator cycle_through(std::size_t period) {
  return [x = values_of(sound(kWords32, period), period), n = std::size_t{0}]() mutable {
    return x[n++ % x.size()];
  };
}

TEST(LowBitPeriod, NamesAPeriodAndOneOfTwoThatAreCombined) {
  const ShownStatistic plain = expect_finding(
      run_check("low-bit-period", kWords32, with_low_bit(cycle_through(100'003)), 1 << 17), "plain",
      "divides 100,003");
  EXPECT_EQ(plain.value, 256);
  const Generator both = [one = cycle_through(1 << 16), other = cycle_through(9973)] {
    return one() ^ other();
  };
  const auto statistics = run_check("low-bit-period", kWords32, with_low_bit(both), 1 << 18);
  expect_finding(statistics, "combined", "divides 9,973, as when two");
  EXPECT_FALSE(is_decisive(named(statistics, "plain")));
}

TEST(SlowSearches, PValuesAreHonest) {
  for (const Domain& domain : {Domain::of_bits(8), kWords64}) {
    expect_honest("strides", domain, 20000, 200);
  }
  for (const Domain& domain : {kDice, Domain::of_bits(31)}) {
    expect_honest("lag-parities", domain, 30000, 200,
                  {{"terms", 4}, {"max_lag", 12}, {"words", 1024}});
    expect_honest("low-bit-period", domain, 40000, 200);
  }
  expect_honest("buffer-rank", kWords32, 20000, 200, {{"columns", 128}, {"longest_buffer", 4}});
  expect_honest("rank", kWords32, 2000, 200, {{"columns", 128}, {"of", "steps"}});
  // With so short a key every place has a twin, and the pairs overlap most.
  expect_honest("twins", Domain::of_bits(8), kBeforeTwins + 8000, 200, {{"key_bits", 2}});
  expect_honest("residue-sums", Domain::of_bits(64), 1 << 18, 200, {{"piece_bits", "8"}});
}

}  // namespace
}  // namespace rngaudit::testing
