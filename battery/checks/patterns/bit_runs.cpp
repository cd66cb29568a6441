#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "battery/checks/findings.hpp"
#include "battery/checks/own_words.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/tally/poolable.hpp"

namespace rngaudit::battery {
namespace {

class BitRuns : public PoolableCheckOf<BitRuns> {
 public:
  BitRuns(const engines::Domain& domain, const Parameters& parameters)
      : words_(domain), is_high_(parameters.text("bit") == "high") {}

  // Each is counted where it starts, in any word of the block's bits but the last.
  void consume(const Block& block) override {
    cut_symbols(words_.of(block), is_high_ ? words_.bits() - 1 : 0, 1, symbols_);
    pack_symbols(symbols_, 1, packed_);
    for (std::size_t at = 0; at + 1 < packed_.size(); ++at, places_ += 64) {
      const Uint128 bits = Uint128{packed_[at + 1]} << 64 | packed_[at];
      const Uint128 changes = bits ^ bits >> 1;
      Uint128 soon = changes | changes >> 1;
      soon |= soon >> 2;
      soon |= soon >> 4;  // Bit i: the kShortest bits from bit i are not all the same.
      for (auto starts = static_cast<std::uint64_t>(changes & ~(soon >> 1)); starts != 0;
           starts &= starts - 1) {
        const int first = std::countr_zero(starts) + 1;
        const int length = 1 + std::countr_zero(static_cast<std::uint64_t>(changes >> first));
        ++runs_[static_cast<int>(bits >> first & 1)][std::min(length, kLongest)];
      }
      for (auto starts = static_cast<std::uint64_t>(~(soon | soon >> (kFrame - kShortest)));
           starts != 0; starts &= starts - 1) {
        const int first = std::countr_zero(starts);
        ++frames_[kFrame * static_cast<int>(bits >> first & 1) + first % kFrame];
      }
    }
  }

  auto fields() { return std::tie(runs_, frames_, places_); }

  std::vector<Statistic> evaluate() override {
    if (places_ >= kLeastPlaces) return {longest_runs(), runs_in_step()};
    const Text reason = words_.needs(kLeastPlaces);
    return {Statistic::skipped("anywhere", reason), Statistic::skipped("in-step", reason)};
  }

 private:
  static constexpr int kShortest = 9;
  static constexpr int kLongest = 64;
  static constexpr int kFrame = 16;
  static constexpr std::uint64_t kLeastPlaces = 1024;

  Text stayed_text(int bit) const {
    return say("the {} bit of the words{} stayed {}", is_high_ ? "high" : "low",
               words_.explanation(), say("{}", bit).or_else("the same"));
  }

  Text run_text(int length) const {
    const WordLayout& layout = words_.layout();
    return say("{}{} or more in a row", layout.values_text(length),
               layout.keeps_values() ? "" : " values");
  }

  Text frame_text(int first) const {
    const WordLayout& layout = words_.layout();
    if (!layout.keeps_values()) return say("for a frame of {} values", layout.values_text(kFrame));
    return say("from x[{0}n+{1}] for {0} in a row", disclosed(kFrame), disclosed(first));
  }

  Statistic longest_runs() const {
    Statistic worst = {.name = "anywhere"};
    for (const int bit : {0, 1}) {
      std::uint64_t runs = 0;
      for (int length = kLongest; length >= kShortest; --length) {
        runs += runs_[bit][length];
        const auto count = static_cast<double>(runs);
        const double mean = std::ldexp(places_, -length - 1);
        if (count <= mean || -deviance(count, mean) >= worst.tails.log_right) continue;
        worst.value = disclosed(count);
        worst.tails = {-deviance(count, mean)};
        worst.finding =
            say("{} for {} {}", stayed_text(bit), run_text(length), times_against(count, mean));
      }
    }
    worst.tails.log_right = log_worst_of(2 * (kLongest - kShortest + 1), worst.tails.log_right);
    return worst;
  }

  Statistic runs_in_step() const {
    const auto index = static_cast<int>(std::ranges::max_element(frames_) - frames_.begin());
    const auto count = static_cast<double>(frames_[index]);
    const std::uint64_t trials = places_ / kFrame;
    const Tails tails = binomial_tails(trials, std::ldexp(1, -kFrame), frames_[index]);
    return {.name = "in-step",
            .value = disclosed(count),
            .tails = {log_worst_of(2 * kFrame, tails.log_right)},
            .finding = say("{} {} {}", stayed_text(index / kFrame), frame_text(index % kFrame),
                           times_against(count, std::ldexp(trials, -kFrame)))};
  }

  OwnWords words_;
  bool is_high_;
  std::array<std::array<std::uint64_t, kLongest + 1>, 2> runs_{};  // By bit, then by length.
  std::array<std::uint64_t, std::size_t{2} * kFrame> frames_{};    // By bit, then by first place.
  std::uint64_t places_ = 0;
  std::vector<std::uint8_t> symbols_;
  std::vector<std::uint64_t> packed_;
};

}  // namespace

CheckType bit_runs_check() {
  return {.name = "bit-runs",
          .summary = "Does one bit of the values stay the same for long too often?",
          .definition =
              "Counts the runs of zeros, and of ones, in the lowest or highest bit of each value. "
              "`anywhere` is the number of runs of at least some length from 9 to 64, at the "
              "length where it is most in excess. "
              "`in-step` cuts the bits into frames of 16, in each of the 16 ways, and is the "
              "largest number of frames that hold only zeros, or only ones.",
          .accuracy =
              "Two starts of such runs are independent or exclude each other, so Chernoff's bound "
              "for a Poisson count with the exact mean holds. A count of frames is an exact "
              "binomial. Both have a union bound.",
          .concerns = "Anyone who flips coins with one bit: skip lists, random walks, back-off.",
          .references = "Mood, The distribution theory of runs, 1940.",
          .parameters = {{"bit", "low", "The bit of each value to read", 0, 0, {"low", "high"}}},
          .make = make_check<BitRuns>};
}

}  // namespace rngaudit::battery
