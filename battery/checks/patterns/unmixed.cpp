#include <fmt/format.h>

#include <algorithm>

#include "battery/checks/findings.hpp"
#include "battery/kernels/bit_counts.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/tally/poolable.hpp"

namespace rngaudit::battery {
namespace {

class Unmixed : public PoolableCheckOf<Unmixed> {
 public:
  Unmixed(const engines::Domain& domain, const Parameters& parameters)
      : layout_(domain), lags_(parameters.integers("lags")), reach_(std::ranges::max(lags_)) {
    counts_.resize((layout_.bits - kLeastShift) * lags_.size());
  }

  void consume(const Block& block) override {
    const auto words = block.words();
    if (words.size() <= reach_) return;
    const std::size_t count = words.size() - reach_;
    auto counts = counts_.begin();
    for (int shift = kLeastShift; shift < layout_.bits; ++shift) {
      undone_.assign(words.begin(), words.end());
      for (int step = shift; step < layout_.bits; step *= 2) {
        for (std::uint64_t& word : undone_) word ^= word >> step;
      }
      for (const std::int64_t lag : lags_) {
        add_differing_bits(std::span(undone_).first(count), std::span(undone_).subspan(lag, count),
                           *counts++);
      }
    }
    trials_ += count;
  }

  auto fields() { return std::tie(counts_, trials_); }

  std::vector<Statistic> evaluate() override {
    if (trials_ < 128)
      return {Statistic::skipped("", needs_words(layout_, static_cast<double>(128 + reach_)))};
    std::vector<std::uint64_t> all;
    for (const BitCounts& counts : counts_)
      all.insert(all.end(), counts.begin(), counts.begin() + layout_.bits);
    const WorstCoin coin = worst_coin(all, trials_);
    const std::size_t attempt = coin.index / layout_.bits;
    return {
        {.value = disclosed(coin.z),
         .tails = {log_worst_of(static_cast<double>(all.size()), coin.log_p)},
         .finding = say("the outputs are poorly mixed: with x = z xor (z >> {}), bit {} of z[n] "
                        "differs from that of z[{}] {} of the time, not 50%{}",
                        disclosed(kLeastShift + attempt / lags_.size()),
                        disclosed(coin.index % layout_.bits),
                        layout_.index_text(-lags_[attempt % lags_.size()]),
                        percent_text(coin.rate, 0.5), layout_.explanation_of_x())}};
  }

 private:
  static constexpr int kLeastShift = 8;

  WordLayout layout_;
  IntegerList lags_;
  std::size_t reach_;
  std::vector<BitCounts> counts_;  // By shift, then by lag.
  std::vector<std::uint64_t> undone_;
  std::uint64_t trials_ = 0;
};

}  // namespace

CheckType unmixed_check() {
  return {
      .name = "unmixed",
      .summary = "Is a last shift and exclusive or all that hides a weak bit?",
      .definition =
          "Many mixers end with x = z xor (z >> s). For every s from 8 up, this undoes that step "
          "and counts how often each bit of z changes at each lag. The statistic is the z-score "
          "of the most extreme count.",
      .accuracy =
          "Undoing the step leaves perfect words perfect, so each count is an exact binomial. "
          "The shifts, lags and bits have a union bound.",
      .concerns = "Anyone who takes bits from successive values, or relies on them as hashes.",
      .references = "Steele, Lea and Flood, Fast splittable pseudorandom number generators, 2014.",
      .parameters = {{"lags", IntegerList{1, 2, 3, 4}, "The distances between the words", 1, 8192}},
      .make = make_check<Unmixed>};
}

}  // namespace rngaudit::battery
