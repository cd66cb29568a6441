#include <fmt/format.h>

#include <cmath>

#include "battery/checks/bit_bias.hpp"
#include "battery/checks/findings.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/tally/poolable.hpp"
#include "battery/views/fair_bits.hpp"

namespace rngaudit::battery {
namespace {

class Bits : public PoolableCheckOf<Bits> {
 public:
  Bits(const engines::Domain& domain, const Parameters&) : domain_(domain), layout_(domain) {}

  void consume(const Block& block) override {
    add_set_bits(block.bytes(), domain_.bytes_per_value(), ones_);
    values_ += block.size();
    const bool values_are_fair = domain_.is_power_of_two();
    const auto bytes = values_are_fair ? block.bytes() : std::as_bytes(block.words());
    const std::size_t width = values_are_fair ? domain_.bytes_per_value() : 8;
    if (bytes.empty()) return;
    add_changed_bits(bytes, width, changes_);
    steps_ += bytes.size() / width - 1;
  }

  auto fields() { return std::tie(ones_, values_, changes_, steps_); }

  std::vector<Statistic> evaluate() override {
    return {bit_bias_statistic("bias", domain_, ones_, values_), stickiness()};
  }

  // By Hoeffding's bound, a rate strays by t or more to one side with a chance under exp(-2 n t^2).
  // So one that is `threshold` from its ideal fails, and chance takes back more than `luck` at most
  // once in 200 runs.
  std::vector<RuledOut> rules_out(double log_level) const override {
    const bool is_decimal =
        domain_.kind == engines::Domain::Kind::kReal && !domain_.is_power_of_two();
    if (values_ == 0 || is_decimal) return {};
    const double twice_n = 2 * static_cast<double>(values_);
    const double threshold = std::sqrt((std::log(2 * domain_.bits()) - log_level) / twice_n);
    const double luck = std::sqrt(std::log(200) / twice_n);
    const double bias = round_up_to_two_digits(threshold + luck);
    if (bias >= 0.5) return {};
    const std::string text =
        domain_.is_power_of_two()
            ? fmt::format("a bit that is 1, or 0, in {} of the values or more",
                          percent_beside(0.5 + bias, 0.5))
            : fmt::format("a bit whose share of ones is off by {:.2g} percentage points or more",
                          100 * bias);
    return {on_bits_of_offsets(domain_, {.kind = "bit-bias",
                                         .bound = bias,
                                         .text = text,
                                         .larger_is_stronger = false,
                                         .depends_on_order = false})};
  }

 private:
  Statistic stickiness() const {
    if (steps_ < 20)
      return Statistic::skipped("sticky", needs_words(FairBits(domain_).layout(), 21));
    const int bits = domain_.is_power_of_two() ? domain_.bits() : layout_.bits;
    const WorstCoin worst = worst_coin(std::span(changes_).first(bits), steps_);
    return {.name = "sticky",
            .value = disclosed(-worst.z),
            .tails = {log_worst_of_independent(bits, worst.log_p)},
            .finding = say("bit {} {}: it keeps its previous state {} of the time, not 50%{}",
                           disclosed(worst.index), worst.z < 0 ? "is sticky" : "flips too often",
                           percent_text(1 - worst.rate, 0.5),
                           domain_.is_power_of_two() ? "" : layout_.explanation())};
  }

  engines::Domain domain_;
  WordLayout layout_;
  BitCounts ones_{};
  std::uint64_t values_ = 0;
  BitCounts changes_{};
  std::uint64_t steps_ = 0;
};

}  // namespace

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

}  // namespace rngaudit::battery
