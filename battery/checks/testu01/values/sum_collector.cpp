#include <algorithm>
#include <cmath>

#include "battery/checks/testu01/class_counts.hpp"
#include "battery/checks/testu01/kernels/word_kernels.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/sampled_check.hpp"
#include "battery/checks/testu01/values/uniform_sums.hpp"

namespace rngaudit::battery::testu01 {
namespace {

constexpr std::size_t kMostSummands = 50;

// The chances that exactly j values, and no more, have a sum of at most `goal`.
std::vector<double> summand_chances(double goal) {
  const auto whole = static_cast<std::size_t>(goal);
  std::vector<double> chances;
  for (std::size_t terms = 0; terms <= kMostSummands; ++terms) {
    chances.push_back(terms <= whole ? 1
                                     : uniform_sum_chances(static_cast<int>(terms),
                                                           goal - std::floor(goal))[whole]);
  }
  for (std::size_t terms = 0; terms < kMostSummands; ++terms) chances[terms] -= chances[terms + 1];
  return chances;
}

class SumCollector final : public SampledCheck {
 public:
  // By renewal theory a sum takes about 2 g + 2/3 values.
  SumCollector(const engines::Domain& domain, const Parameters& parameters)
      : SampledCheck(domain, parameters, {"lengths"}, 2 * parameters.real("goal") + 0.72),
        goal_(static_cast<std::uint64_t>(std::ldexp(parameters.real("goal"), 32))),
        counts_(summand_chances(parameters.real("goal")), samples()) {
    require_resolution(total_words() <= 1e-3 * view().points() * view().points(),
                       "values that are nearly continuous");
    limit_words("the values are so small that their sums seldom reach the goal");
  }

 private:
  std::size_t read(Words words) override {
    const int dropped = view().dropped();
    const std::uint64_t goal = goal_, wanted = samples_left();
    std::uint64_t sum = sum_, done = 0;
    std::size_t start = 0 - summands_;  // Of the open sum, which may lie before these words.
    std::size_t used = 0;
    bool tries_kernel = true;
    while (used < words.size()) {
      if (start == used && tries_kernel && done + kMostWholeSums < wanted) {
        const WholeSums whole = take_whole_sums(words.subspan(used), dropped, goal, lengths_);
        for (const std::uint8_t length : std::span(lengths_).first(whole.sums)) counts_.add(length);
        done += whole.sums;
        start = used += whole.words;
        // Where sums are often too long for it, trying again would only cost time.
        tries_kernel = whole.sums > 0;
        continue;
      }
      sum += words[used++] << dropped;
      if (sum <= goal) continue;
      counts_.add(std::min(used - 1 - start, kMostSummands));
      sum = 0;
      start = used;
      if (++done == wanted) break;
    }
    sum_ = sum;
    summands_ = used - start;
    count_samples(done);
    return used;
  }

  double words_spread() const override { return 3; }
  void end_replication() override { counts_.end_replication(); }

  std::vector<Statistic> results() const override {
    return {counts_.result("the numbers of values that it takes to add up to the goal")};
  }

  std::uint64_t goal_;
  ClassCounts counts_;
  std::array<std::uint8_t, kMostWholeSums> lengths_{};
  std::uint64_t sum_ = 0;
  std::size_t summands_ = 0;
};

}  // namespace

CheckType sum_collector_type() {
  return {.name = "testu01-sum-collector",
          .summary = "How many values does it take to pass a sum? TestU01's svaria_SumCollector.",
          .definition =
              "Values are added until their sum exceeds g. The lengths of n such sums are compared "
              "with their exact distribution.",
          .accuracy = kClassAccuracy,
          .concerns = "Simulations of arrivals and renewals.",
          .references = kGuide,
          .parameters =
              with_common_parameters(1'000'000, 0, {{"goal", 10.0, "The sum to pass (g).", 1, 10}}),
          .make = make_check<SumCollector>};
}

}  // namespace rngaudit::battery::testu01
