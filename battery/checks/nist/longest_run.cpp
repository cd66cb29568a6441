#include <algorithm>
#include <bit>
#include <numeric>

#include "battery/checks/nist/registry.hpp"
#include "battery/checks/nist/sequence_check.hpp"

namespace rngaudit::battery::nist {
namespace {

// The standard's block length and classes for a length of sequence.
struct RunClasses {
  std::size_t block;
  int shortest;  // Shorter runs share its class.
  std::vector<double> chances;
};

RunClasses run_classes(std::size_t length) {
  if (length < 6272) return {8, 1, {0.21484375, 0.3671875, 0.23046875, 0.1875}};
  if (length < 750'000) {
    return {128, 4, {0.1174035788, 0.242955959, 0.249363483, 0.17517706, 0.102701071, 0.112398847}};
  }
  return {10'000, 10, {0.0882, 0.2092, 0.2483, 0.1933, 0.1208, 0.0675, 0.0727}};
}

double chance_of_runs_up_to(std::size_t bits, int longest) {
  std::vector<double> ending_in(longest + 1);  // By the number of ones at the end.
  ending_in[0] = 1;
  for (std::size_t bit = 0; bit < bits; ++bit) {
    const double alive = std::accumulate(ending_in.begin(), ending_in.end(), 0.0);
    for (int ones = longest; ones > 0; --ones) ending_in[ones] = ending_in[ones - 1] / 2;
    ending_in[0] = alive / 2;
  }
  return std::accumulate(ending_in.begin(), ending_in.end(), 0.0);
}

int longest_run_in(const BitString& sequence, std::size_t start, std::size_t bits) {
  int longest = 0;
  int open = 0;
  for (std::size_t done = 0; done < bits; done += 64) {
    const int count = static_cast<int>(std::min<std::size_t>(64, bits - done));
    const std::uint64_t chunk = sequence.field(start + done, count);
    const int leading = std::countl_one(chunk << (64 - count));
    int inner = 0;
    for (std::uint64_t rest = chunk; rest != 0; rest &= rest << 1) ++inner;
    longest = std::max({longest, open + leading, inner});
    open = leading == count ? open + count : std::countr_one(chunk);
  }
  return longest;
}

class LongestRun final : public SequenceCheck {
 public:
  LongestRun(const engines::Domain& domain, const Parameters& parameters)
      : SequenceCheck(domain, parameters), classes_(run_classes(length())) {
    add_statistic("classes", "the distribution of the longest run of ones in a block");
    require_length(128);
    for (int run = classes_.shortest; exact_.size() + 1 < classes_.chances.size(); ++run) {
      exact_.push_back(chance_of_runs_up_to(classes_.block, run));
    }
    exact_.push_back(1);
    std::adjacent_difference(exact_.begin(), exact_.end(), exact_.begin());
  }

 private:
  std::vector<Outcome> examine(const BitString& sequence) override {
    std::vector<double> counts(exact_.size());
    for (std::size_t start = 0; start + classes_.block <= length(); start += classes_.block) {
      const int run = longest_run_in(sequence, start, classes_.block);
      ++counts[std::clamp(run - classes_.shortest, 0, static_cast<int>(counts.size()) - 1)];
    }
    return {class_outcome(counts, classes_.chances, exact_)};
  }

  std::optional<Tails> pooled(std::span<const double> sums, double /*sequences*/) const override {
    return class_tails(sums, exact_);
  }

  RunClasses classes_;
  std::vector<double> exact_;
};

}  // namespace

CheckType longest_run_type() {
  return standard_test(
      "2.4", {.name = "nist-longest-run",
              .summary = "Is the longest run of ones in a block as long as it should be?",
              .definition = "Chi-square on the longest run of ones in blocks of 8, 128 or 10,000 "
                            "bits, by the length of the sequence.",
              .accuracy = "Its class probabilities for 10,000 bits are off by up to 1.8%. The "
                          "verdict uses the exact ones.",
              .make = make_check<LongestRun>});
}

}  // namespace rngaudit::battery::nist
