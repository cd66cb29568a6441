#include <fmt/format.h>

#include "battery/checks/testu01/class_counts.hpp"
#include "battery/checks/testu01/kernels/word_kernels.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/sampled_check.hpp"
#include "support/error.hpp"

namespace rngaudit::battery::testu01 {
namespace {

// The distributions of H, M, J, R and C, from Feller's chapter III.
std::vector<ClassCounts> walk_classes(std::size_t steps, std::uint64_t samples) {
  const std::size_t half = steps / 2;
  const auto ups = binomial_chances(steps, 0.5);
  const auto ups_before_last = binomial_chances(steps - 1, 0.5);
  std::vector<double> at_zero{1};  // After 0, 2, 4, ... steps.
  for (std::size_t k = 1; k <= half; ++k) {
    at_zero.push_back(at_zero.back() * (1 - 0.5 / static_cast<double>(k)));
  }
  std::vector<double> highest;
  std::vector<double> above;
  std::vector<double> returns{at_zero[half]};
  std::vector<double> changes;
  for (std::size_t k = 0; k <= steps; ++k) highest.push_back(ups[half + (k + 1) / 2]);
  for (std::size_t k = 0; k <= half; ++k) above.push_back(at_zero[k] * at_zero[half - k]);
  for (std::size_t k = 0; k < half; ++k) {
    returns.push_back(returns[k] * static_cast<double>(steps - 2 * k) /
                      static_cast<double>(steps - k));
    changes.push_back(2 * ups_before_last[half + k]);
  }
  return {
      {ups, samples}, {highest, samples}, {above, samples}, {returns, samples}, {changes, samples}};
}

int even_steps(const Parameters& parameters) {
  const int steps = parameters.small_integer("steps");
  if (steps % 2 != 0) throw Error("steps must be even");
  return steps;
}

class RandomWalk final : public GroupedCheck {
 public:
  RandomWalk(const engines::Domain& domain, const Parameters& parameters)
      : GroupedCheck(domain, parameters, {"H", "M", "J", "R", "C"}, words_for(parameters, "steps"),
                     8),
        shape_{view().dropped(), bits_per_word(parameters), even_steps(parameters)},
        counts_(walk_classes(shape_.steps, samples())) {
    require_cells(std::uint64_t{1} << shape_.bits);
  }

 private:
  void add_groups(Words words) override {
    take_walks(words, shape_, outcomes_);
    for (std::size_t i = 0; i < outcomes_.size(); ++i) {
      for (const std::int32_t outcome : outcomes_[i]) counts_[i].add(outcome);
    }
  }

  void end_replication() override {
    for (ClassCounts& counts : counts_) counts.end_replication();
  }

  std::vector<Statistic> results() const override {
    std::vector<Statistic> statistics;
    for (const char* subject :
         {"the numbers of steps up", "the greatest heights", "the times spent above zero",
          "the numbers of returns to zero", "the numbers of changes of side"}) {
      statistics.push_back(counts_[statistics.size()].result(
          say("in random walks of {} steps, {}", disclosed(shape_.steps), subject)));
    }
    return statistics;
  }

  WalkShape shape_;
  std::vector<ClassCounts> counts_;
  WalkOutcomes outcomes_;
};

}  // namespace

CheckType random_walk_type() {
  return {.name = "testu01-random-walk",
          .summary = "Do the bits make a proper random walk? TestU01's swalk_RandomWalk1.",
          .definition =
              "Each bit is a step up or down in one of n walks. H counts the steps up, M is the "
              "greatest height, J the time above zero, R the returns to zero and C the changes of "
              "side. Each is compared with its exact distribution.",
          .accuracy = kClassAccuracy,
          .concerns = "Simulations of diffusion, prices and queues.",
          .references = std::string(kGuide) +
                        "; Feller, An Introduction to Probability Theory, volume 1, chapter III",
          .parameters = with_common_parameters(
              1'000'000, 0,
              {{"bits", std::int64_t{30}, "The bits taken from each word (s).", 1, 32},
               {"steps", std::int64_t{150}, "The even length of a walk (L0 = L1).", 2, 1e6}}),
          .make = make_check<RandomWalk>};
}

}  // namespace rngaudit::battery::testu01
