#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "battery/checks/testu01/anderson_darling.hpp"
#include "battery/checks/testu01/class_counts.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/sampled_check.hpp"
#include "battery/kernels/sort.hpp"
#include "battery/stats/distributions.hpp"
#include "support/error.hpp"

namespace rngaudit::battery::testu01 {
namespace {

// With fewer maxima the limiting distribution of the Anderson-Darling statistic is not trusted.
constexpr std::uint64_t kLeastMaxima = 1000;
// Rounding adds up to 37 times this to A^2, most of it from values of 0.
constexpr double kNegligibleRounding = 1e-3;

double integer_power(double base, std::size_t exponent) {
  double power = 1;
  for (; exponent > 0; exponent /= 2, base *= base) {
    if (exponent % 2 != 0) power *= base;
  }
  return power;
}

ClassCounts equal_classes(const Parameters& parameters) {
  const std::int64_t classes = parameters.integer("divisions");
  if (parameters.integer("samples") < 10 * classes) {
    throw Error("samples must be at least 10 times divisions");
  }
  std::vector<std::uint32_t> numbers(classes);
  std::iota(numbers.begin(), numbers.end(), 0);
  return {std::vector(numbers.size(), 1 / static_cast<double>(classes)),
          static_cast<std::uint64_t>(parameters.integer("samples")), numbers};
}

class MaxOfT final : public GroupedCheck {
 public:
  MaxOfT(const engines::Domain& domain, const Parameters& parameters)
      : GroupedCheck(domain, parameters, {"chi-square", "anderson-darling"},
                     parameters.integer("group")),
        divisions_(static_cast<double>(parameters.integer("divisions"))),
        counts_(equal_classes(parameters)) {
    // The narrowest class is 1 / (d t) wide, and rounding moves it by up to one point of the grid.
    const double points = std::min(view().grid(), std::ldexp(1, 32 - view().dropped()));
    const double rounding = static_cast<double>(group_size()) / points;
    const double error = divisions_ * rounding;
    const double maxima = total_words() / static_cast<double>(group_size());
    require_resolution(maxima * error * error <= 0.1 * std::sqrt(divisions_),
                       fmt::format("{} classes of maxima", divisions_));
    // A^2 sees the rounding of every maximum, however few the classes are.
    require_resolution(maxima * rounding * rounding <= kNegligibleRounding,
                       fmt::format("{:.0f} maxima that are nearly continuous", maxima));
  }

 private:
  void add_groups(Words words) override {
    maxima_.reserve(samples());
    const int dropped = view().dropped();
    for (std::size_t at = 0; at < words.size(); at += group_size()) {
      std::uint32_t most = 0;
      for (const auto word : words.subspan(at, group_size()))
        most = std::max(most, word << dropped);
      maxima_.push_back(most);
    }
  }

  void end_replication() override {
    Sorter()(maxima_);
    const auto count = static_cast<double>(maxima_.size());
    double sum = 0;
    double weight = 1;
    for (const std::uint32_t most : maxima_) {
      const double u = integer_power(most * 0x1p-32, group_size());
      counts_.add(static_cast<std::size_t>(u * divisions_));
      const double inner = std::max(u, 0x1p-53);
      sum += 1 + (weight * std::log(inner) + (2 * count - weight) * std::log(1 - inner)) / count;
      weight += 2;
    }
    counts_.end_replication();
    distances_.push_back(-sum);
    maxima_ = std::vector<std::uint32_t>();
  }

  std::vector<Statistic> results() const override {
    const auto subject = fmt::format("the largest values in groups of {}", group_size());
    return {counts_.result(subject), anderson_darling(subject)};
  }

  // TestU01's statistic is the p-value of the distance, so its tails are the distance's, swapped.
  Statistic anderson_darling(const std::string& subject) const {
    if (samples() < kLeastMaxima) {
      return Statistic::skipped("", fmt::format("needs samples={} or more", kLeastMaxima));
    }
    double far = 0;
    double near = 0;
    for (const double distance : distances_) {
      const Tails tails = anderson_darling_tails(distance);
      far -= 2 * tails.log_right;
      near -= 2 * tails.log_left.value_or(0);
    }
    // Fisher's method, which leaves a single replication's tails as they are.
    const double freedom = 2.0 * replications();
    const Tails tails{chi_square_tails(freedom, near).log_right,
                      chi_square_tails(freedom, far).log_right};
    return {.value = std::exp(tails.log_left.value_or(0)),
            .tails = tails,
            .finding = subject + (tails.is_low() ? " are too large or too small"
                                                 : " are spread more evenly than chance allows"),
            .published_p = std::exp(tails.log_right),
            .note = replications() == 1 ? fmt::format("A^2 = {:.4f}.", distances_[0]) : ""};
  }

  double divisions_;
  ClassCounts counts_;
  std::vector<std::uint32_t> maxima_;
  std::vector<double> distances_;  // A^2 of each replication.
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
              "Replications of A^2 are combined by Fisher's method, which TestU01 does not use.",
          .accuracy = std::string(kClassAccuracy) +
                      " A^2 has its limiting distribution, and needs 1,000 samples.",
          .concerns = "Simulations of extremes, such as peak loads.",
          .references = std::string(kGuide) +
                        "; Anderson and Darling, A test of goodness of fit, JASA 49, 1954",
          .parameters = with_common_parameters(
              2'000'000, 0,
              {{"divisions", std::int64_t{100'000}, "The number of classes (d).", 2, 1e7},
               {"group", std::int64_t{6}, "The values in a group (t).", 1, 1e4}}),
          .make = make_check<MaxOfT>};
}

}  // namespace rngaudit::battery::testu01
