#include <fmt/format.h>

#include <cmath>

#include "battery/checks/testu01/kernels/group_kernels.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/sampled_check.hpp"
#include "battery/checks/testu01/values/uniform_sums.hpp"
#include "battery/checks/testu01/values/uniformity_fit.hpp"
#include "support/error.hpp"

namespace rngaudit::battery::testu01 {
namespace {

// From here on TestU01 takes a sum to be normal.
constexpr int kNormalFrom = 60;
constexpr int kSumSteps = 256;

class SampleMean final : public GroupedCheck {
 public:
  SampleMean(const engines::Domain& domain, const Parameters& parameters)
      : GroupedCheck(domain, parameters, {"anderson-darling"}, parameters.integer("group")),
        terms_(parameters.small_integer("group")) {
    // The normal law is off by up to 0.03 / n, and rounding lowers each value by half a step.
    const double sums = total_words() / terms_;
    if (terms_ >= kNormalFrom && sums > 10.0 * terms_ * terms_) {
      throw Error("too many samples for the normal law: lower them, or give a group below 60");
    }
    require_resolution(total_words() <= 1e-3 * view().points() * view().points(),
                       "values that are nearly continuous");
  }

 private:
  void add_groups(Words words) override {
    sums_.resize(words.size() / group_size());
    group_sums({words.data(), group_size(), view().dropped()}, sums_);
    if (terms_ < kNormalFrom && table_.empty()) tabulate();
    for (double& sum : sums_) sum = terms_ < kNormalFrom ? exact_chance(sum) : normal_chance(sum);
    fit_.add(sums_);
  }

  void tabulate() {
    table_.resize((terms_ + 1) * kSumSteps);
    for (int step = 0; step < kSumSteps; ++step) {
      const auto chances = uniform_sum_chances(terms_, static_cast<double>(step) / kSumSteps);
      const auto fewer = uniform_sum_chances(terms_ - 1, static_cast<double>(step) / kSumSteps);
      for (int j = 0; j <= terms_; ++j) {
        const double density = (j < terms_ ? fewer[j] : 1) - (j > 0 ? fewer[j - 1] : 0);
        table_[j * kSumSteps + step] = {chances[j], density / kSumSteps};
      }
    }
  }

  // Hermite's cubic between two entries of the table is good to 1e-11.
  double exact_chance(double sum) const {
    const auto at = static_cast<int>(sum * kSumSteps);
    const double x = sum * kSumSteps - at;
    const Entry &from = table_[at], &to = table_[at + 1];
    const double rise = to.chance - from.chance;
    return from.chance + x * (from.slope + x * (3 * rise - 2 * from.slope - to.slope +
                                                x * (from.slope + to.slope - 2 * rise)));
  }

  double normal_chance(double sum) const {
    return std::erfc((terms_ / 2.0 - sum) * std::sqrt(6.0 / terms_)) / 2;
  }

  void end_replication() override { fit_.end_replication(workers()); }

  std::vector<Statistic> results() const override {
    return {fit_.distance_result(say("the means of {} successive values", disclosed(terms_)))};
  }

  struct Entry {
    double chance;
    double slope;
  };

  int terms_;
  std::vector<Entry> table_;
  std::vector<double> sums_;
  UniformityFit fit_{samples()};
};

}  // namespace

CheckType sample_mean_type() {
  return {.name = "testu01-sample-mean",
          .summary =
              "Do means of a few values have the right distribution? TestU01's svaria_SampleMean.",
          .definition =
              "The Anderson-Darling distance of the sums of `samples` groups from their exact "
              "distribution, or from the normal one for groups of 60 or more. TestU01 calls the "
              "number of groups N, and their size n.",
          .accuracy = kFitAccuracy,
          .concerns = "Monte Carlo averages, and normal variates made from sums.",
          .references = std::string(kGuide) + kFitReference,
          .parameters = with_common_parameters(
              1'000'000, 0, {{"group", std::int64_t{20}, "The values in a group (n).", 2, 1e6}}),
          .make = make_check<SampleMean>};
}

}  // namespace rngaudit::battery::testu01
