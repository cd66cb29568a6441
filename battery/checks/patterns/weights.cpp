#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>

#include "battery/checks/findings.hpp"
#include "battery/checks/own_words.hpp"
#include "battery/stats/window_counts.hpp"
#include "battery/tally/poolable.hpp"

namespace rngaudit::battery {
namespace {

Weighed weighed_named(const std::string& name) {
  if (name == "transitions") return Weighed::kTransitions;
  return name == "xor" ? Weighed::kXor : Weighed::kDifference;
}

class Weights : public MergeableCheckOf<Weights>, public Poolable {
 public:
  Weights(const engines::Domain& domain, const Parameters& parameters)
      : words_(domain),
        weighed_(weighed_named(parameters.text("of"))),
        counts_(parameters.small_integer("window_bits"), 1) {}

  void consume(const Block& block) override {
    weigh_symbols(words_.of(block), weighed_, symbols_);
    pack_symbols(symbols_, 1, packed_);
    counts_.add(packed_);
  }
  void merge_with(Weights& next) { counts_.append(next.counts_); }

  void pool_counts(CountArchive& archive) override { archive(counts_.pooled_fields()); }

  std::vector<Statistic> evaluate() override {
    if (counts_.windows() < kLeastWindows)
      return {Statistic::skipped("", words_.needs(kLeastWindows))};
    const WindowParity worst = counts_.spectrum().worst_parity();
    std::vector<Text> places;
    for (std::uint32_t rest = worst.mask; rest != 0; rest &= rest - 1)
      places.push_back(places.empty() ? "n" : words_.layout().index_text(std::countr_zero(rest)));
    return {{.value = disclosed(worst.z),
             .tails = {worst.log_p},
             .finding = say(
                 "the number of ones in {}{} {}", weighed_text(), words_.explanation_of_x(),
                 places.size() == 1 ? "is not above half as often as below"
                                    : say("is not independent at {}", join_text(places, ", ")))}};
  }

 private:
  static constexpr std::uint64_t kLeastWindows = 1024;

  Text weighed_text() const {
    if (weighed_ == Weighed::kTransitions) return "x[n] xor (x[n] >> 1)";
    return (weighed_ == Weighed::kXor ? "x[n] xor " : "x[n] - ") + words_.layout().word_text(-1);
  }

  OwnWords words_;
  Weighed weighed_;
  WindowCounts counts_;
  std::vector<std::uint8_t> symbols_;
  std::vector<std::uint64_t> packed_;
};

}  // namespace

CheckType weights_check() {
  return {
      .name = "weights",
      .summary = "Does the number of bits that change in one step predict that in the next few?",
      .definition =
          "Each value, at the source's own width, gives one bit: whether there are more ones than "
          "zeros in its transitions (the exclusive or of neighbouring bits, in which an addition's "
          "carries mostly cancel), or in its exclusive or or difference with the value before. A "
          "window slides over those bits, and the statistic is the z-score of its most biased "
          "exclusive or.",
      .accuracy =
          "An odd number of fair bits is weighed, so each parity is an exact binomial. The "
          "parities have a union bound.",
      .concerns = "Anyone who sums bits: random walks, binomial variates, spin models.",
      .references = "Blackman and Vigna, A new test for Hamming-weight dependencies, 2022.",
      .parameters =
          {{"of", "transitions", "What is weighed", 0, 0, {"transitions", "xor", "difference"}},
           {"window_bits", 16, "Values in the window", 6, 22}},
      .make = make_check<Weights>};
}

}  // namespace rngaudit::battery
