// The counting checks that read each value at the source's own width.
#include "battery/kernels/own_width.hpp"

#include "tests/battery/checks/flawed_generators.hpp"
#include "tests/support/vector_paths.hpp"

namespace rngaudit::testing {
namespace {

double pearson_of_even_cells(const std::vector<double>& cells) {
  double total = 0, squares = 0;
  for (const double cell : cells) total += cell, squares += cell * cell;
  return squares * static_cast<double>(cells.size()) / total - total;
}

void expect_own_width_kernels_hold(const NarrowWords& words) {
  std::vector<std::uint8_t> symbols, residues, expected;
  cut_symbols(words, words.bits - 3, 2, symbols);
  for (std::size_t at = 0; at < words.size(); ++at)
    ASSERT_EQ(symbols[at], words[at] >> (words.bits - 3) & 3);

  const std::uint64_t most = UINT64_MAX >> (64 - words.bits) & ~(1ULL << (words.bits - 3));
  take_residues(words, 17, most, residues);
  for (std::size_t at = 0; at < words.size(); ++at) {
    if (words[at] <= most) expected.push_back(static_cast<std::uint8_t>(words[at] % 17));
  }
  ASSERT_EQ(residues, expected);

  std::vector<std::uint32_t> numbers, places, light;
  join_digits(residues, 17, 2, numbers);
  ASSERT_EQ(numbers.size(), residues.size() - 1);
  for (std::size_t at = 0; at < numbers.size(); ++at)
    ASSERT_EQ(numbers[at], 17 * residues[at] + residues[at + 1]);

  find_relation(words, {.mask = 0xfe, .most_ones = 1, .lag = 3}, 5, words.size() - 3, places);
  for (std::uint32_t at = 5; at + 3 < words.size(); ++at) {
    if (std::popcount((words[at] ^ words[at + 3]) & 0xfe) <= 1) light.push_back(at);
  }
  EXPECT_EQ(places, light);
}

TEST(OwnWidthKernels, AgreeWithPlainLoopsOnEveryPath) {
  const auto data = values_of(sound(kWords64, 1), 333);
  on_every_vector_path([&] {
    for (const int bytes : {1, 2, 4, 8}) {
      expect_own_width_kernels_hold(
          {std::as_bytes(std::span(data)), static_cast<std::size_t>(bytes), 8 * bytes});
    }
  });
}

TEST(Frames, MatchesPearsonAndNamesAFrameThatIsTooCommon) {
  auto x = values_of(sound(kWords16, 1), 1 << 21);
  for (std::size_t at = 0; at < x.size(); at += 4096) x[at] = 0x34, x[at + 1] = 0x12;
  std::vector<double> cells(1 << 16);
  for (std::size_t at = 0; at < x.size(); at += 2) ++cells[x[at] % 256 + x[at + 1] % 256 * 256];
  const auto rows = run_check("frames", kWords16, replay(x), x.size(), {{"field_bits", "8"}});
  EXPECT_NEAR(named(rows, "spread").value, pearson_of_even_cells(cells), 1e-4);
  expect_finding(rows, "cell", "was 0x1234");
}

TEST(BitRuns, CountsRunsAndFramesOfZerosThatKeepStep) {
  // The low bit alternates, but for 100 runs of 17 zeros, each from a place 6 past a multiple
  // of 16.
  auto x = values_of([n = 0U]() mutable { return n++; }, kBlockValues);
  for (std::size_t run = 0; run < 100; ++run) std::fill_n(&x[64 * run + 6], 17, 0);
  const auto rows = run_check("bit-runs", kWords16, replay(x), x.size());
  EXPECT_EQ(expect_finding(rows, "anywhere", "stayed 0 for 17 or more").value, 100);
  EXPECT_EQ(expect_finding(rows, "in-step", "stayed 0 from x[16n+6]").value, 100);
}

TEST(Weights, CountsTheParityOfStepsThatChangeAsManyBitsAsTheLast) {
  const Generator echo = [next = sound(kWords16, 1), last = 0ULL,
                          change = std::uint16_t{0}]() mutable {
    change = static_cast<std::uint16_t>(next() % 4 == 0 ? std::rotl(change, 5) : next());
    return last ^= change;
  };
  const auto x = values_of(echo, kBlockValues);
  const auto is_heavy = [&](std::size_t at) {
    return std::popcount((x[at] ^ (at == 0 ? 0 : x[at - 1])) % 32768) > 7;
  };
  double excess = 0;
  for (std::size_t at = 0; at < x.size() - 64; ++at)
    excess += is_heavy(at) == is_heavy(at + 1) ? 1 : -1;
  const auto rows = run_check("weights", kWords16, replay(x), x.size(), {{"of", "xor"}});
  // The same parity at another place in the window starts and ends up to 14 values later.
  EXPECT_NEAR(expect_finding(rows, "", "not independent at n, n+1").value,
              excess / std::sqrt(x.size() - 64), 0.22);
}

TEST(RareNeighbours, CountsTheRarePlacesAndNamesWhatFollowsThem) {
  auto x = values_of(sound(kWords32, 1), 64 * kBlockValues);
  double rare = 0;
  for (std::size_t at = 0; at < x.size(); ++at) {
    if (x[at] % 256 != 0 || at % kBlockValues < 2 || at % kBlockValues + 2 >= kBlockValues)
      continue;
    x[at + 2] = (x[at + 2] & ~0x20U) | (x[at - 1] & 0x20);
    ++rare;
  }
  const auto rows =
      run_check("rare-neighbours", kWords32, replay(x), x.size(),
                {{"rare", "low"}, {"rarity_bits", 8}, {"lags", IntegerList{0}}, {"reach", 2}});
  const double trials = 64 * (kBlockValues - 4);
  EXPECT_NEAR(named(rows, "count").value, (rare - trials / 256) / std::sqrt(trials * 255 / 65536),
              1e-9);
  EXPECT_NEAR(expect_finding(rows, "parity", "x[n+2] xor x[n-1] has bit 5 clear").value,
              std::sqrt(rare), 1e-9);
}

TEST(RareNeighbours, FindsWordsWhoseHalvesAgreeTooOften) {
  const auto doubled =
      tampered(kWords32, 2000, [](auto value, auto) { return value % 65536 * 65537; });
  expect_finding(run_check("rare-neighbours", kWords32, doubled, 200000,
                           {{"rare", "low"}, {"rarity_bits", 16}, {"piece_bits", "16"}}),
                 "count", "x[n] xor x[n+1] is 0 (a word is 16 bits");
}

TEST(Returns, MatchesPearsonAndNamesTheGap) {
  auto x = values_of(sound(Domain::of_bits(8), 1), 64 * kBlockValues);
  std::vector<double> cells(256);
  for (std::size_t at = 0; at < x.size(); ++at) {
    if (at % kBlockValues < 3 || at % kBlockValues + 1 == kBlockValues) continue;
    if (x[at] != x[at - 2] || x[at] == x[at - 1]) continue;
    x[at + 1] &= 127;
    ++cells[x[at + 1]];
  }
  const auto rows = run_check("returns", Domain::of_bits(8), replay(x), x.size());
  EXPECT_NEAR(expect_finding(rows, "spread", "next comes in x[n+2], that of x[n+3]").value,
              pearson_of_even_cells(cells), 1e-6);
}

TEST(SlowOwnWidth, PValuesAreHonest) {
  for (const Domain& domain : {Domain::of_bits(8), Domain::of_range(0, 9)}) {
    expect_honest("bit-runs", domain, 40000, 200);
    expect_honest("weights", domain, 40000, 200, {{"of", "difference"}, {"window_bits", 10}});
    expect_honest("frames", domain, 40000, 200, {{"field_bits", "4"}});
  }
  expect_honest("returns", Domain::of_bits(8), 700000, 200, {{"longest_gap", 3}});
  expect_honest(
      "rare-neighbours", Domain::of_bits(64), 90000, 200,
      {{"piece_bits", "8"}, {"rarity_bits", 8}, {"lags", IntegerList{0, 1}}, {"reach", 2}});
}

}  // namespace
}  // namespace rngaudit::testing
