#include <algorithm>
#include <bit>
#include <cmath>

#include "battery/checks/nist/registry.hpp"
#include "battery/checks/nist/sequence_check.hpp"

namespace rngaudit::battery::nist {
namespace {

class Runs final : public SequenceCheck {
 public:
  Runs(const engines::Domain& domain, const Parameters& parameters)
      : SequenceCheck(domain, parameters) {
    add_statistic("count", "the number of runs of equal bits");
  }

 private:
  std::vector<Outcome> examine(const BitString& sequence) override {
    double changes = 0;
    for (std::size_t at = 0; at + 1 < length(); at += 64) {
      const std::size_t count = std::min<std::size_t>(64, length() - 1 - at);
      changes += std::popcount(sequence.field(at, count) ^ sequence.field(at + 1, count));
    }
    const auto bits = static_cast<double>(length());
    const double share = static_cast<double>(sequence.ones(0, length())) / bits;
    const double rate = 2 * share * (1 - share);
    // The standard fails a sequence outright when its share of ones is four deviations out.
    const double p = std::abs(share - 0.5) > 2 / std::sqrt(bits)
                         ? 0
                         : normal_p((changes + 1 - bits * rate) / (rate * std::sqrt(bits)));
    return {{changes + 1, p, fair_coin_tails(changes, bits - 1), {changes, bits - 1}}};
  }

  std::optional<Tails> pooled(std::span<const double> sums, double /*sequences*/) const override {
    return fair_coin_tails(sums[0], sums[1]);
  }
};

}  // namespace

CheckType runs_type() {
  return standard_test(
      "2.3", {.name = "nist-runs",
              .summary = "Do the bits change as often as they should?",
              .definition = "The number of runs of equal bits.",
              .accuracy = "It is 0 whenever the share of ones is four standard deviations out. The "
                          "verdict treats each change of bit as the fair coin that it is.",
              .make = make_check<Runs>});
}

}  // namespace rngaudit::battery::nist
