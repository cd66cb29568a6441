#include <cmath>

#include "battery/checks/nist/registry.hpp"
#include "battery/checks/nist/sequence_check.hpp"

namespace rngaudit::battery::nist {
namespace {

class Frequency final : public SequenceCheck {
 public:
  Frequency(const engines::Domain& domain, const Parameters& parameters)
      : SequenceCheck(domain, parameters) {
    add_statistic("ones", "the share of ones");
  }

 private:
  std::vector<Outcome> examine(const BitString& sequence) override {
    const auto bits = static_cast<double>(length());
    const auto ones = static_cast<double>(sequence.ones(0, length()));
    const double z = std::abs(2 * ones - bits) / std::sqrt(bits);
    return {{z, normal_p(z), fair_coin_tails(ones, bits), {ones, bits}}};
  }

  std::optional<Tails> pooled(std::span<const double> sums, double /*sequences*/) const override {
    return fair_coin_tails(sums[0], sums[1]);
  }
};

}  // namespace

CheckType frequency_type() {
  return standard_test(
      "2.1", {.name = "nist-frequency",
              .summary = "Are half of the bits ones?",
              .definition = "The excess of ones over zeros, in standard deviations.",
              .accuracy = "The verdict uses the normal tail with a continuity correction, which "
                          "for a fair coin errs on the safe side far out.",
              .make = make_check<Frequency>});
}

}  // namespace rngaudit::battery::nist
