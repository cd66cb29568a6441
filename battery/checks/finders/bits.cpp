#include <fmt/core.h>

#include "battery/check.hpp"
#include "battery/checks/bit_bias.hpp"
#include "battery/checks/findings.hpp"
#include "battery/checks/tallies.hpp"
#include "battery/stats/distributions.hpp"

namespace rngaudit {
namespace {

class Bits : public Check {
 public:
  Bits(const Domain& domain, const Parameters&, const BitsTally& tally = {})
      : domain_(domain), layout_(domain), tally_(tally) {}

  void consume(const Block& block) override {
    add_set_bits(block.values(), tally_.ones);
    tally_.values += block.values().size();
    const auto words = domain_.is_power_of_two() ? block.values() : block.words();
    if (words.empty()) return;
    add_differing_bits(words.first(words.size() - 1), words.subspan(1), tally_.changes);
    tally_.steps += words.size() - 1;
  }

  std::vector<Statistic> evaluate() override {
    return {bit_bias_statistic("bias", domain_, tally_.ones, tally_.values), stickiness()};
  }

 private:
  Statistic stickiness() const {
    if (tally_.steps < 20) return Statistic::skipped("sticky", needs(21, tally_.steps, "words"));
    const int bits = domain_.is_power_of_two() ? domain_.bits() : layout_.bits;
    const WorstCoin worst = worst_coin(std::span(tally_.changes).first(bits), tally_.steps);
    return {.name = "sticky",
            .value = -worst.z,
            .tails = {log_worst_of_independent(bits, worst.log_p)},
            .finding = fmt::format(
                "bit {} {}: it keeps its previous state {} of the time, not 50%{}", worst.index,
                worst.z < 0 ? "is sticky" : "flips too often", percent_beside(1 - worst.rate, 0.5),
                domain_.is_power_of_two() ? "" : layout_.explanation())};
  }

  Domain domain_;
  WordLayout layout_;
  BitsTally tally_;
};

}  // namespace

std::unique_ptr<Check> resume(const Domain& domain, const Parameters& parameters,
                              const BitsTally& tally) {
  return std::make_unique<Bits>(domain, parameters, tally);
}

CheckType bits_check() {
  return {.name = "bits",
          .summary = "Is any one bit stuck, biased, or slow to change?",
          .definition =
              "`bias` is the z-score of the most biased bit. `sticky` is that of the bit that "
              "most often, or most seldom, keeps its state from one value to the next. Both are "
              "cheap enough to read the whole stream.",
          .accuracy = "Each count is an exact binomial, corrected for the number of bits.",
          .concerns = "Anyone who takes bits, coin flips or small ranges from these values.",
          .references = "Knuth, The Art of Computer Programming, volume 2, section 3.3.2 A.",
          .make = make_check<Bits>,
          .traits = {.bit_biases = read_bit_biases}};
}

}  // namespace rngaudit
