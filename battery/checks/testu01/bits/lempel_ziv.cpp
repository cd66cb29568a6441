#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numbers>
#include <unordered_map>

#include "battery/checks/testu01/bits/bit_checks.hpp"
#include "battery/checks/testu01/kernels/large_array.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/second_level.hpp"
#include "battery/stats/distributions.hpp"

namespace rngaudit::battery::testu01 {
namespace {

// TestU01's mean and standard deviation of the phrases in 2^3 to 2^28 bits, from simulations.
constexpr std::array<std::array<double, 2>, 26> kSimulatedPhrases{
    {{4.44, 0.49},      {7.64, 0.51},   {12.5, 0.62},    {20.8, 0.75},      {34.8, 0.78},
     {58.9, 0.86},      {101.1, 0.94},  {176, 1.03},     {310, 1.19},       {551.9, 1.43},
     {992.3, 1.68},     {1799, 2.09},   {3286.2, 2.46},  {6041.5, 3.36},    {11171.5, 4.2},
     {20761.8, 5.4},    {38760.4, 6.8}, {72654, 9.1},    {136677, 10.9},    {257949, 14.7},
     {488257, 19.1},    {926658, 25.2}, {1762965, 33.5}, {3361490, 44.546}, {6422497, 58.194},
     {12293930, 75.513}}};

// The same from theory. The phrases and the empty one form a digital search tree, whose m nodes
// have a total depth with the mean m (log2 m - 1.71664) + log2 m + 1.005 and the variance 0.266 m
// (Kirschenhofer, Prodinger and Szpankowski, 1994). That depth is the number of bits, so inverting
// it gives the phrases. Rounding down and the unfinished last phrase add 0.35, and 1/12 in
// variance.
std::array<double, 2> phrase_moments(double bits) {
  const double excess = 1.6066951524 - 0.5 + (1 - std::numbers::egamma) / std::numbers::ln2;
  double nodes = bits;
  for (int round = 0; round < 30; ++round) {
    const double depth = std::log2(nodes);
    nodes -=
        (nodes * (depth - excess) + depth + 1.005 - bits) / (depth - excess + std::numbers::log2e);
  }
  const double slope = std::log2(nodes) - excess + std::numbers::log2e;
  return {nodes - 0.65, std::sqrt(0.266 * nodes / (slope * slope) + 1.0 / 12)};
}

// The phrases so far. One of up to `depth` bits is a bit in a table, at the number that a 1 and its
// bits spell, so the search for a phrase can start at the usual length. Longer ones are in a trie.
class Phrases {
 public:
  explicit Phrases(int depth) : depth_(depth), table_((std::size_t{2} << depth) / 64 + 1, 0) {
    table_[0] = 2;
  }

  std::uint64_t count_in(const PackedBits& bits) {
    std::uint64_t count = 0;
    for (std::uint64_t at = 0; at < bits.size(); ++count) {
      const std::uint64_t left = bits.size() - at;
      const std::uint64_t ahead = bits.at(at) >> 1 | std::uint64_t{1} << 63;
      const auto node = [ahead](int length) { return ahead >> (63 - length); };
      const auto most = static_cast<int>(std::min<std::uint64_t>(depth_, left));
      int known = std::min(static_cast<int>(std::bit_width(count)), most);
      if (known >= 3 && known + 1 < most) {
        // Every start of a phrase is a phrase, so counting them finds the longest without a branch.
        const int first = known - 3;
        known = first;
        for (int length = first + 1; length <= first + 5; ++length)
          known += has(node(length)) ? 1 : 0;
      }
      while (!has(node(known))) --known;
      while (known < most && has(node(known + 1))) ++known;
      if (known == depth_) {
        if (!add_long_phrase(bits, node(known), at)) return count;
      } else if (static_cast<std::uint64_t>(known) == left) {
        // TestU01 counts an unfinished phrase only if a longer one starts with it.
        return count + (has(2 * node(known)) || has(2 * node(known) + 1) ? 1 : 0);
      } else {
        table_[node(known + 1) / 64] |= std::uint64_t{1} << node(known + 1) % 64;
        at += known + 1;
      }
    }
    return count;
  }

 private:
  bool has(std::uint64_t node) const { return (table_[node / 64] >> node % 64 & 1) != 0; }

  // Moves `at` past the phrase. False if the bits end first, and it does not count.
  bool add_long_phrase(const PackedBits& bits, std::uint64_t start, std::uint64_t& at) {
    const auto root = roots_.try_emplace(start, static_cast<std::uint32_t>(trie_.size()));
    if (root.second) trie_.emplace_back();
    std::uint32_t node = root.first->second;
    for (at += depth_; at < bits.size();) {
      std::uint32_t& child = trie_[node][bits.at(at++) >> 63];
      node = child;
      if (child != 0) continue;
      child = static_cast<std::uint32_t>(trie_.size());
      trie_.emplace_back();
      return true;
    }
    return trie_[node][0] != 0 || trie_[node][1] != 0;
  }

  int depth_;
  Keys table_;
  std::unordered_map<std::uint64_t, std::uint32_t> roots_;
  std::vector<std::array<std::uint32_t, 2>> trie_;
};

class LempelZiv final : public BitStringCheck {
 public:
  LempelZiv(const engines::Domain& domain, const Parameters& parameters)
      : BitStringCheck(domain, parameters, {"z"}, power_of_two_words(parameters)),
        log2_length_(parameters.small_integer("log2_length")) {}

 private:
  void add_string(PackedBits& bits) override {
    bits.truncate(std::uint64_t{1} << log2_length_);
    const auto phrases = static_cast<double>(Phrases(log2_length_).count_in(bits));
    const auto& simulated = kSimulatedPhrases[log2_length_ - 3];
    scores_.add((phrases - simulated[0]) / simulated[1]);
    phrases_ += phrases;
  }

  std::vector<Statistic> results() const override {
    const auto moments = phrase_moments(std::ldexp(1, log2_length_));
    const double excess = phrases_ - replications() * moments[0];
    const double spread = moments[1] * std::sqrt(replications());
    // Half a phrase in each replication allows for whole counts, and for the error of the mean.
    const double slack = replications() / 2.0, terms = moments[0] / 16;
    const Tails tails{sum_tails((excess - slack) / spread, terms).log_right,
                      sum_tails((excess + slack) / spread, terms).log_left};
    Statistic statistic = scores_.result(
        tails, excess < 0 ? "the bits can be compressed: they split into too few different phrases"
                          : "the bits split into too many different phrases");
    note_correction(statistic, std::exp(log_normal_tail(excess / spread)),
                    "TestU01's mean and variance are simulated");
    return {statistic};
  }

  int log2_length_;
  double phrases_ = 0;
  NormalScores scores_;
};

}  // namespace

CheckType lempel_ziv_type() {
  return {.name = "testu01-lempel-ziv",
          .summary = "Could the bits be compressed? TestU01's scomp_LempelZiv.",
          .definition =
              "2^k bits are cut into phrases, each the shortest that has not come before. The "
              "statistic is their number, standardised.",
          .accuracy =
              "The reported p-value is normal with TestU01's simulated moments, whose standard "
              "deviations are off by up to 5%. The verdict rests on the moments of digital search "
              "trees, with tails widened for few phrases.",
          .concerns = "Anything that counts on the full entropy of the bits.",
          .references = std::string(kGuide) +
                        "; Kirschenhofer, Prodinger and Szpankowski, Digital search trees again "
                        "revisited, SIAM Journal on Computing 23(3), 1994",
          .parameters = power_of_two_parameters(20, 3, 28),
          .make = make_check<LempelZiv>};
}

}  // namespace rngaudit::battery::testu01
