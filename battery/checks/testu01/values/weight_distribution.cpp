#include <fmt/format.h>

#include "battery/checks/testu01/class_counts.hpp"
#include "battery/checks/testu01/kernels/word_kernels.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/sampled_check.hpp"

namespace rngaudit::battery::testu01 {
namespace {

class WeightDistribution final : public GroupedCheck {
 public:
  WeightDistribution(const engines::Domain& domain, const Parameters& parameters)
      : GroupedCheck(domain, parameters, {"weights"}, parameters.integer("group")),
        counts_(binomial_chances(group_size(), interval_chance(parameters)), samples()),
        interval_(view().interval(parameters.real("low"), parameters.real("high"))) {
    require_interval(parameters.real("low"), parameters.real("high"));
  }

 private:
  void add_groups(Words words) override {
    for (std::size_t at = 0; at < words.size(); at += group_size()) {
      counts_.add(count_inside(words.subspan(at, group_size()), interval_));
    }
  }

  void end_replication() override { counts_.end_replication(); }

  std::vector<Statistic> results() const override {
    return {counts_.result(say("the numbers of visits to the interval in groups of {} values",
                               disclosed(group_size())))};
  }

  ClassCounts counts_;
  WordInterval interval_;
};

}  // namespace

CheckType weight_distribution_type() {
  return {.name = "testu01-weight-distribution",
          .summary = "Do visits to an interval come in clumps? TestU01's svaria_WeightDistrib.",
          .definition =
              "In each of n groups of k values, those in an interval are counted. The counts are "
              "compared with the binomial distribution.",
          .accuracy = kClassAccuracy,
          .concerns = "Simulations that count events in a window, such as failures or arrivals.",
          .references = kGuide,
          .parameters = with_common_parameters(
              200'000, 27,
              {{"group", std::int64_t{256}, "The values in a group (k).", 1, 1e6},
               {"low", 0.0, "Where the interval starts (Alpha).", 0, 1},
               {"high", 0.125, "Where the interval ends (Beta).", 0, 1}}),
          .make = make_check<WeightDistribution>};
}

}  // namespace rngaudit::battery::testu01
