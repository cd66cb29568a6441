#include <fmt/format.h>

#include <cmath>

#include "battery/checks/nist/balance.hpp"
#include "battery/checks/nist/registry.hpp"
#include "battery/checks/nist/sequence_check.hpp"

namespace rngaudit::battery::nist {
namespace {

class ApproximateEntropy final : public SequenceCheck {
 public:
  ApproximateEntropy(const engines::Domain& domain, const Parameters& parameters)
      : SequenceCheck(domain, parameters), width_(parameters.small_integer("entropy_bits")) {
    add_statistic("entropy",
                  say("the entropy of a bit, given the {} before it,", disclosed(width_)));
  }

 private:
  std::vector<Outcome> examine(const BitString& sequence) override {
    const auto counts = count_patterns_on_circle(sequence, width_ + 1);
    // 2 n (ln 2 - ApEn), summed by context so that no large terms cancel.
    double x = 0;
    for (std::size_t pattern = 0; pattern < counts.size(); ++pattern) {
      const double count = counts[pattern];
      if (count > 0) x += 2 * count * std::log(2 * count / (count + counts[pattern ^ 1]));
    }
    return {last_bit_balance(counts).outcome(x, std::ldexp(1, width_))};
  }

  std::optional<Tails> pooled(std::span<const double> sums, double sequences) const override {
    return Balance::pooled(sums, sequences);
  }

  int width_;
};

}  // namespace

CheckType approximate_entropy_type() {
  return standard_test(
      "2.12",
      {.name = "nist-approximate-entropy",
       .summary = "Do the last few bits foretell the next?",
       .definition = "2 n (ln 2 - ApEn), where ApEn is the entropy of a bit given the m bits "
                     "before it, with the sequence closed into a circle.",
       .accuracy = "It is too small when patterns are rare. The verdict sums the squared, "
                   "standardised excess of ones after each pattern that occurs.",
       .parameters = {{"entropy_bits", std::int64_t{10}, "The bits that are given (m).", 1, 24}},
       .make = make_check<ApproximateEntropy>});
}

}  // namespace rngaudit::battery::nist
