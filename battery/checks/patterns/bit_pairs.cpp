#include <fmt/format.h>

#include "battery/checks/patterns/pair_counts.hpp"
#include "battery/tally/poolable.hpp"

namespace rngaudit::battery {
namespace {

class BitPairs : public PoolableCheckOf<BitPairs> {
 public:
  BitPairs(const engines::Domain& domain, const Parameters& parameters)
      : layout_(domain), lag_(parameters.small_integer("lag")), counts_(layout_.bits, lag_) {}

  void consume(const Block& block) override {
    if (block.planes().columns() > static_cast<std::size_t>(lag_)) counts_.add(block.planes());
  }

  auto fields() { return std::tie(counts_); }

  std::vector<Statistic> evaluate() override {
    if (counts_.trials() < PairCounts::kLeastTrials) {
      return {Statistic::skipped(
          "", needs_words(layout_, static_cast<double>(PairCounts::kLeastTrials) + 64 * lag_))};
    }
    const auto [first, second, coin] = counts_.worst();
    const Text bits = lag_ == 0 && !layout_.joins_bits()
                          ? say("bit {} and bit {} of a word", disclosed(first), disclosed(second))
                          : layout_.bit_text(first, 0) + " and " + layout_.bit_text(second, lag_);
    const Text meaning =
        lag_ == 0 && !layout_.joins_bits() ? layout_.explanation() : layout_.explanation_of_bits();
    Statistic statistic{.value = -coin.z,
                        .tails = {coin.log_p},
                        .finding = say("{} are coupled: they agree {} of the time, not 50%{}", bits,
                                       leaning_text(1 - coin.rate), meaning)};
    if (lag_ == 0) statistic.data["pair_z"] = counts_.square_of_z();
    return {statistic};
  }

 private:
  WordLayout layout_;
  int lag_;
  PairCounts counts_;
};

}  // namespace

CheckType bit_pairs_check() {
  return {.name = "bit-pairs",
          .summary = "Does one bit give away another, in the same word or a neighbour?",
          .definition =
              "For every two different bit positions, it counts how often the first, in one word, "
              "agrees with the second, `lag` words on. The statistic is the z-score of the most "
              "extreme pair.",
          .accuracy = "Each count is an exact binomial, with a union bound over the pairs.",
          .concerns = "Anyone who takes several bits or small ranges from these values.",
          .references = "Webster and Tavares, On the design of S-boxes, 1985.",
          .parameters = {{"lag", 0, "The distance between the two words", 0, BitPlanes::kWrap}},
          .make = make_check<BitPairs>};
}

}  // namespace rngaudit::battery
