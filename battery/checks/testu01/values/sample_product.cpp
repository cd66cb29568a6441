#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "battery/checks/testu01/kernels/group_kernels.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/sampled_check.hpp"
#include "battery/checks/testu01/values/uniformity_fit.hpp"

namespace rngaudit::battery::testu01 {
namespace {

class SampleProduct final : public GroupedCheck {
 public:
  SampleProduct(const engines::Domain& domain, const Parameters& parameters)
      : GroupedCheck(domain, parameters, {"anderson-darling"}, parameters.integer("group")) {
    // A value of 0 makes a product of 0, and k of those add about 37 k^2 / n to A^2.
    const double zeros = static_cast<double>(group_size()) / view().points();
    require_resolution(total_words() / static_cast<double>(group_size()) * zeros * zeros <= 1e-3,
                       "values that are nearly continuous");
  }

 private:
  // Minus the logarithm of the product has a gamma distribution, whose tail is a Poisson sum.
  void add_groups(Words words) override {
    products_.resize(words.size() / group_size());
    group_products({words.data(), group_size(), view().dropped()}, products_);
    logs_.resize(products_.size());
    std::ranges::transform(products_, logs_.begin(),
                           [](double x) { return -std::log(std::max(x, 1e-300)); });
    sums_.assign(products_.size(), 1);
    for (std::size_t term = group_size() - 1; term > 0; --term) {
      const double inverse = 1 / static_cast<double>(term);
      for (std::size_t i = 0; i < sums_.size(); ++i) sums_[i] = 1 + sums_[i] * logs_[i] * inverse;
    }
    for (std::size_t i = 0; i < sums_.size(); ++i) sums_[i] *= products_[i];
    fit_.add(sums_);
  }

  void end_replication() override { fit_.end_replication(workers()); }

  std::vector<Statistic> results() const override {
    return {
        fit_.p_value_result(say("the products of {} successive values", disclosed(group_size())))};
  }

  std::vector<double> products_, logs_, sums_;
  UniformityFit fit_{samples()};
};

}  // namespace

CheckType sample_product_type() {
  return {
      .name = "testu01-sample-product",
      .summary =
          "Do products of a few values have the right distribution? TestU01's svaria_SampleProd.",
      .definition =
          "The products of n groups of t values, against their exact distribution. The statistic "
          "is the p-value of their Anderson-Darling distance, as in TestU01, so one near 0 is a "
          "poor fit. With replications, the p-value is that of a second such test on theirs.",
      .accuracy = kFitAccuracy,
      .concerns = "Poisson and gamma variates, which are made from such products.",
      .references = std::string(kGuide) + kFitReference,
      .parameters = with_common_parameters(
          1'000'000, 0, {{"group", std::int64_t{10}, "The values in a group (t).", 1, 200}}),
      .make = make_check<SampleProduct>};
}

}  // namespace rngaudit::battery::testu01
