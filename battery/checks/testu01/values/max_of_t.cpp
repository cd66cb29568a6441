#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "battery/checks/testu01/class_counts.hpp"
#include "battery/checks/testu01/kernels/group_kernels.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/sampled_check.hpp"
#include "battery/checks/testu01/values/uniformity_fit.hpp"
#include "support/error.hpp"

namespace rngaudit::battery::testu01 {
namespace {

// Rounding adds up to 37 times this to A^2, most of it from values of 0.
constexpr double kNegligibleRounding = 1e-3;

// By squaring, across all the numbers at once so that it runs in vectors.
void raise_all(std::vector<double>& bases, std::size_t exponent, std::vector<double>& powers) {
  powers.assign(bases.size(), 1);
  for (; exponent > 0; exponent /= 2) {
    if (exponent % 2 != 0) std::ranges::transform(powers, bases, powers.begin(), std::multiplies());
    for (double& base : bases) base *= base;
  }
}

ClassCounts equal_classes(const Parameters& parameters) {
  const std::int64_t classes = parameters.integer("divisions");
  if (parameters.integer("samples") < 10 * classes) {
    throw Error("samples must be at least 10 times divisions");
  }
  return unmerged_classes(std::vector(classes, 1 / static_cast<double>(classes)),
                          parameters.integer("samples"));
}

class MaxOfT final : public GroupedCheck {
 public:
  MaxOfT(const engines::Domain& domain, const Parameters& parameters)
      : GroupedCheck(domain, parameters, {"chi-square", "anderson-darling"},
                     parameters.integer("group")),
        divisions_(static_cast<double>(parameters.integer("divisions"))),
        counts_(equal_classes(parameters)) {
    // The narrowest class is 1 / (d t) wide, and rounding moves it by up to one point of the grid.
    const double rounding = static_cast<double>(group_size()) / view().points();
    const double error = divisions_ * rounding;
    const double maxima = total_words() / static_cast<double>(group_size());
    // The statistic gains about maxima * error^2 / 18. A single replication is held to a stricter
    // limit than many, which may gain a quarter of a standard deviation.
    const double allowed = std::min(6.0, 0.1 * replications() * replications());
    require_resolution(maxima * error * error <= allowed * std::sqrt(divisions_),
                       say("{} classes of maxima", disclosed(divisions_)));
    // A^2 sees the rounding of every maximum, however few the classes are.
    require_resolution(maxima * rounding * rounding <= kNegligibleRounding,
                       say("{:.0f} maxima that are nearly continuous", disclosed(maxima)));
  }

 private:
  void add_groups(Words words) override {
    maxima_.resize(words.size() / group_size());
    group_maxima({words.data(), group_size(), view().dropped()}, maxima_);
    raise_all(maxima_, group_size(), uniforms_);
    for (const double u : uniforms_) counts_.add(static_cast<std::int64_t>(u * divisions_));
    fit_.add(uniforms_);
  }

  void end_replication() override {
    counts_.end_replication();
    fit_.end_replication(workers());
  }

  std::vector<Statistic> results() const override {
    const auto subject = say("the largest values in groups of {}", disclosed(group_size()));
    return {counts_.result(subject), fit_.p_value_result(subject)};
  }

  double divisions_;
  ClassCounts counts_;
  UniformityFit fit_{samples()};
  std::vector<double> maxima_;
  std::vector<double> uniforms_;
};

}  // namespace

CheckType max_of_t_type() {
  return {.name = "testu01-max-of-t",
          .summary =
              "Is the largest of a few values as large as it should be? TestU01's sknuth_MaxOft.",
          .definition =
              "The largest of t values, raised to the power t, is uniform. For n groups, "
              "`chi-square` counts it in d equal classes, and `anderson-darling` is the p-value of "
              "its Anderson-Darling distance A^2, as in TestU01; a value near 0 is a poor fit. "
              "With replications, the p-value is that of a second Anderson-Darling test on theirs.",
          .accuracy = std::string(kClassAccuracy) + " " + kFitAccuracy,
          .concerns = "Simulations of extremes, such as peak loads.",
          .references = std::string(kGuide) + kFitReference,
          .parameters = with_common_parameters(
              2'000'000, 0,
              {{"divisions", std::int64_t{100'000}, "The number of classes (d).", 2, 1e7},
               {"group", std::int64_t{6}, "The values in a group (t).", 1, 1e4}}),
          .make = make_check<MaxOfT>};
}

}  // namespace rngaudit::battery::testu01
