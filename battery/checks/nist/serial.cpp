#include <fmt/format.h>

#include <cmath>

#include "battery/checks/nist/balance.hpp"
#include "battery/checks/nist/registry.hpp"
#include "battery/checks/nist/sequence_check.hpp"

namespace rngaudit::battery::nist {
namespace {

class Serial final : public SequenceCheck {
 public:
  Serial(const engines::Domain& domain, const Parameters& parameters)
      : SequenceCheck(domain, parameters), width_(parameters.small_integer("serial_bits")) {
    add_statistic("first", say("the distribution of {}-bit patterns", disclosed(width_)));
    add_statistic("second", say("the agreement of the ends of {}-bit patterns", disclosed(width_)));
  }

 private:
  // Both differences of psi^2 are sums of squared contrasts, so no large terms need cancel.
  std::vector<Outcome> examine(const BitString& sequence) override {
    const auto counts = count_patterns_on_circle(sequence, width_);
    const std::size_t half = counts.size() / 2;
    double first = 0;
    double second = 0;
    Balance ends;
    for (std::size_t i = 0; i < half; i += 2) {
      const double after_zero = static_cast<double>(counts[i]) - counts[i + 1];
      const double after_one = static_cast<double>(counts[half + i]) - counts[half + i + 1];
      first += after_zero * after_zero + after_one * after_one;
      second += (after_zero - after_one) * (after_zero - after_one);
      ends.add_context(counts[i] + counts[half + i + 1], counts[i + 1] + counts[half + i]);
    }
    const auto contexts = static_cast<double>(half);
    const double scale = contexts / static_cast<double>(length());
    return {last_bit_balance(counts).outcome(first * scale, contexts),
            ends.outcome(second * scale / 2, contexts / 2)};
  }

  std::optional<Tails> pooled(std::span<const double> sums, double sequences) const override {
    return Balance::pooled(sums, sequences);
  }

  int width_;
};

}  // namespace

CheckType serial_type() {
  return standard_test(
      "2.11",
      {.name = "nist-serial",
       .summary = "Are all patterns of some length equally common?",
       .definition = "The first and second differences of psi^2, the chi-square statistic of all "
                     "overlapping m-bit patterns, with the sequence closed into a circle.",
       .accuracy = "Its far tail is too small when patterns are rare. The verdict standardises "
                   "each contrast by its observed count, which keeps its tails lighter than a "
                   "normal's.",
       .parameters = {{"serial_bits", std::int64_t{16}, "The length of a pattern (m).", 2, 25}},
       .make = make_check<Serial>});
}

}  // namespace rngaudit::battery::nist
