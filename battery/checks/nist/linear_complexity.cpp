#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "battery/checks/nist/block_complexities.hpp"
#include "battery/checks/nist/registry.hpp"
#include "battery/checks/nist/sequence_check.hpp"

namespace rngaudit::battery::nist {
namespace {

using ComplexityChances = std::array<double, 7>;

// The first is a misprint for 1/96, which NIST's program has always had.
constexpr ComplexityChances kPublishedComplexityChances{0.01047, 0.03125, 0.125,   0.5,
                                                        0.25,    0.0625,  0.020833};

class LinearComplexity final : public SequenceCheck {
 public:
  LinearComplexity(const engines::Domain& domain, const Parameters& parameters)
      : SequenceCheck(domain, parameters), block_(parameters.small_integer("complexity_block")) {
    add_statistic("classes", say("the linear complexity of {}-bit blocks", disclosed(block_)));
    require_length(block_);
    // Rueppel's count of the blocks of each complexity.
    for (int complexity = 0; complexity <= block_; ++complexity) {
      const int exponent = std::min(2 * (block_ - complexity), std::max(0, 2 * complexity - 1));
      exact_[class_of(complexity)] += std::ldexp(1, exponent - block_);
    }
  }

 private:
  // The standard's T, which is a whole number but for a small constant.
  std::size_t class_of(int complexity) const {
    const int excess = complexity - (block_ + 1) / 2;
    return std::clamp(block_ % 2 == 0 ? excess : -excess, -3, 3) + 3;
  }

  std::vector<Outcome> examine(const BitString& sequence) override {
    std::vector<double> counts(exact_.size());
    for (const int complexity : block_complexities(sequence, block_))
      ++counts[class_of(complexity)];
    return {class_outcome(counts, kPublishedComplexityChances, exact_)};
  }

  std::optional<Tails> pooled(std::span<const double> sums, double /*sequences*/) const override {
    return class_tails(sums, exact_);
  }

  int block_;
  ComplexityChances exact_{};
};

}  // namespace

CheckType linear_complexity_type() {
  return standard_test(
      "2.10",
      {.name = "nist-linear-complexity",
       .summary = "Could a short shift register have made the bits?",
       .definition = "Chi-square on the length of the shortest linear feedback shift register "
                     "that gives each block.",
       .accuracy =
           "Its first class has 0.01047 for 1/96. The verdict uses the exact probabilities.",
       .parameters = {{"complexity_block", std::int64_t{500}, "The bits in a block (M).", 10, 1e5}},
       .make = make_check<LinearComplexity>});
}

}  // namespace rngaudit::battery::nist
