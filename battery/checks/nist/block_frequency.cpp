#include <fmt/format.h>

#include <cmath>

#include "battery/checks/nist/registry.hpp"
#include "battery/checks/nist/sequence_check.hpp"

namespace rngaudit::battery::nist {
namespace {

class BlockFrequency final : public SequenceCheck {
 public:
  BlockFrequency(const engines::Domain& domain, const Parameters& parameters)
      : SequenceCheck(domain, parameters), block_(parameters.integer("frequency_block")) {
    add_statistic("ones", say("the spread of the ones among {}-bit blocks", disclosed(block_)));
    require_length(block_);
  }

 private:
  std::vector<Outcome> examine(const BitString& sequence) override {
    const auto bits = static_cast<double>(block_);
    double squares = 0;
    double blocks = 0;
    for (std::size_t start = 0; start + block_ <= length(); start += block_, ++blocks) {
      squares += std::pow(2 * static_cast<double>(sequence.ones(start, block_)) - bits, 2);
    }
    const double x = squares / bits;
    return {{x, chi_square_p(blocks, x), tails(x, blocks), {x, blocks}}};
  }

  std::optional<Tails> pooled(std::span<const double> sums, double /*sequences*/) const override {
    return tails(sums[0], sums[1]);
  }

  Tails tails(double x, double blocks) const {
    return squares_tails(x, blocks, 2 / std::sqrt(static_cast<double>(block_)));
  }

  std::size_t block_;
};

}  // namespace

CheckType block_frequency_type() {
  return standard_test(
      "2.2",
      {.name = "nist-block-frequency",
       .summary = "Are about half of the bits in each block ones?",
       .definition = "The sum over blocks of the squared, standardised excess of ones.",
       .accuracy = "Each term has mean 1 and lighter tails than a squared normal, so the verdict "
                   "uses the chi-square tails, with an allowance for whole numbers.",
       .parameters = {{"frequency_block", std::int64_t{128}, "The bits in a block (M).", 2,
                       0x1p30}},
       .make = make_check<BlockFrequency>});
}

}  // namespace rngaudit::battery::nist
