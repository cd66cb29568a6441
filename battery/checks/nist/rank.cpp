#include <algorithm>
#include <array>

#include "battery/checks/nist/registry.hpp"
#include "battery/checks/nist/sequence_check.hpp"
#include "battery/kernels/small_rank.hpp"
#include "battery/stats/rank_chances.hpp"

namespace rngaudit::battery::nist {
namespace {

constexpr int kSide = 32;
constexpr std::size_t kMatrixBits = std::size_t{kSide} * kSide;

class Rank final : public SequenceCheck {
 public:
  Rank(const engines::Domain& domain, const Parameters& parameters)
      : SequenceCheck(domain, parameters) {
    add_statistic("classes", "the distribution of the ranks of 32 x 32 bit matrices");
    require_length(kMatrixBits);
    const auto chances = rank_chances(kSide, kSide);
    chances_ = {chances[kSide], chances[kSide - 1], 1 - chances[kSide] - chances[kSide - 1]};
  }

 private:
  std::vector<Outcome> examine(const BitString& sequence) override {
    std::vector<double> counts(chances_.size());
    for (std::size_t start = 0; start + kMatrixBits <= length(); start += kMatrixBits) {
      std::array<std::uint64_t, kSide> rows{};
      for (std::size_t i = 0; i < rows.size(); ++i)
        rows[i] = sequence.field(start + i * kSide, kSide);
      ++counts[std::min(kSide - small_rank(rows), 2)];
    }
    return {class_outcome(counts, chances_, chances_)};
  }

  std::optional<Tails> pooled(std::span<const double> sums, double /*sequences*/) const override {
    return class_tails(sums, chances_);
  }

  std::array<double, 3> chances_{};
};

}  // namespace

CheckType rank_type() {
  return standard_test(
      "2.5", {.name = "nist-rank",
              .summary = "Are nearby words of bits linearly independent?",
              .definition = "Chi-square on how many 32 x 32 matrices over GF(2) have rank 32, 31, "
                            "or less.",
              .accuracy = "The class probabilities are exact. The verdict merges rare classes.",
              .make = make_check<Rank>});
}

}  // namespace rngaudit::battery::nist
