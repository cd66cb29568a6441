#include <fmt/format.h>

#include <algorithm>

#include "battery/checks/patterns/pair_counts.hpp"
#include "battery/kernels/bit_counts.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/tally/poolable.hpp"

namespace rngaudit::battery {
namespace {

class Differences : public PoolableCheckOf<Differences> {
 public:
  Differences(const engines::Domain& domain, const Parameters& parameters)
      : layout_(domain), subtracts_(parameters.text("operation") == "minus") {
    for (const std::int64_t lag : parameters.integers("lags")) singles_.push_back({lag});
    for (const std::int64_t lag : parameters.integers("pair_lags")) {
      pairs_.push_back({lag, PairCounts(layout_.bits, 0)});
    }
  }

  void consume(const Block& block) override {
    const auto words = block.words();
    for (Singles& single : singles_) {
      if (std::ssize(words) <= single.lag) continue;
      const auto later = words.subspan(single.lag);
      if (subtracts_) {
        add_set_bits(differences(words, single.lag), single.ones);
      } else {
        add_differing_bits(later, words.first(later.size()), single.ones);
      }
      single.trials += later.size();
    }
    for (Pairs& pair : pairs_) {
      if (std::ssize(words) <= pair.lag) continue;
      // Whole rounds of the vector kernels are much faster than their remainders.
      auto span = differences(words, pair.lag);
      if (span.size() > 4096) span = span.first(span.size() / 4096 * 4096);
      planes_.assign(span, layout_.bits);
      pair.counts.add(planes_);
    }
  }

  auto fields() { return std::tie(singles_, pairs_); }

  std::vector<Statistic> evaluate() override { return {worst_single(), worst_pair()}; }

 private:
  struct Singles {
    std::int64_t lag = 0;
    BitCounts ones{};
    std::uint64_t trials = 0;

    auto fields() { return std::tie(ones, trials); }
  };
  struct Pairs {
    std::int64_t lag = 0;
    PairCounts counts;

    auto fields() { return std::tie(counts); }
  };

  std::span<const std::uint64_t> differences(std::span<const std::uint64_t> words,
                                             std::size_t lag) {
    scratch_.resize(words.size());
    const auto later = words.subspan(lag);
    if (subtracts_) {
      std::transform(later.begin(), later.end(), words.begin(), scratch_.begin(), std::minus());
    } else {
      std::transform(later.begin(), later.end(), words.begin(), scratch_.begin(), std::bit_xor());
    }
    return std::span(scratch_).first(later.size());
  }

  // A borrow runs through a word, so only in an exclusive or does a bit belong to single values.
  bool names_values() const { return layout_.joins_bits() && !subtracts_; }

  Text difference_text(std::int64_t lag) const {
    return say("x[n] {} {}", subtracts_ ? "-" : "xor", layout_.word_text(-lag));
  }

  Text bit_text(int bit, std::int64_t lag) const {
    if (!names_values()) return say("bit {} of {}", disclosed(bit), difference_text(lag));
    return say("{} xor x[{}]", layout_.bit_text(bit, 0),
               layout_.index_text(-lag, bit / layout_.source.bits()));
  }

  Text bits_text(int first, int second, std::int64_t lag) const {
    if (names_values()) return bit_text(first, lag) + " and " + bit_text(second, lag);
    return say("bits {} and {} of {}", disclosed(first), disclosed(second), difference_text(lag));
  }

  // Keeps the more extreme of `worst` and one of `lags` candidates.
  void consider(Statistic& worst, const WorstCoin& coin, double log_p, std::size_t lags,
                const Text& what) const {
    log_p = log_worst_of(static_cast<double>(lags), log_p);
    if (worst.skip_reason.empty() && log_p >= worst.tails.log_right) return;
    worst = {.name = worst.name,
             .value = coin.z,
             .tails = {log_p},
             .finding =
                 say("neighbouring outputs are poorly mixed: {} {} of the time, not 50%{}", what,
                     leaning_text(coin.rate),
                     names_values() ? layout_.explanation_of_bits() : layout_.explanation_of_x())};
  }

  Statistic worst_single() const {
    Statistic worst = Statistic::skipped("bit", needs_words(layout_, PairCounts::kLeastTrials + 1));
    for (const Singles& single : singles_) {
      if (single.trials < PairCounts::kLeastTrials) continue;
      const WorstCoin coin = worst_coin(std::span(single.ones).first(layout_.bits), single.trials);
      consider(worst, coin, log_worst_of(layout_.bits, coin.log_p), singles_.size(),
               bit_text(static_cast<int>(coin.index), single.lag) + " is set");
    }
    return worst;
  }

  Statistic worst_pair() const {
    Statistic worst =
        Statistic::skipped("pair", needs_words(layout_, PairCounts::kLeastTrials + 1));
    for (const Pairs& pair : pairs_) {
      if (pair.counts.trials() < PairCounts::kLeastTrials) continue;
      const auto [first, second, coin] = pair.counts.worst();
      consider(worst, coin, coin.log_p, pairs_.size(),
               bits_text(first, second, pair.lag) + " differ");
    }
    return worst;
  }

  WordLayout layout_;
  bool subtracts_;
  std::vector<Singles> singles_;
  std::vector<Pairs> pairs_;
  std::vector<std::uint64_t> scratch_;
  BitPlanes planes_;
};

}  // namespace

CheckType differences_check() {
  return {
      .name = "differences",
      .summary = "Does the change from one output to a later one look random?",
      .definition =
          "A hashed counter that is mixed too little changes some bits, or some pairs of bits "
          "together, more often than others. Over the differences between words at each lag, `bit` "
          "is the z-score of the most biased bit, and `pair` that of the most coupled pair.",
      .accuracy =
          "At one lag the differences of perfect words are perfect words, so each count is an "
          "exact binomial. The lags, bits and pairs have a union bound.",
      .concerns = "Anyone who takes bits from successive values, or relies on them as hashes.",
      .references = "Webster and Tavares, On the design of S-boxes, 1985.",
      .parameters = {{"operation", "xor", "How words are compared", 0, 0, {"xor", "minus"}},
                     {"lags", IntegerList{2, 3, 4, 8, 16, 32, 64}, "The lags for single bits", 1,
                      8192},
                     {"pair_lags", IntegerList{1, 2, 4, 16}, "The lags for pairs of bits", 1,
                      8192}},
      .make = make_check<Differences>};
}

}  // namespace rngaudit::battery
