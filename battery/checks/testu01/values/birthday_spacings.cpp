#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "battery/checks/testu01/kernels/duplicates.hpp"
#include "battery/checks/testu01/kernels/spread_sort.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/second_level.hpp"
#include "battery/checks/testu01/values/point_check.hpp"
#include "battery/stats/distributions.hpp"
#include "support/error.hpp"

namespace rngaudit::battery::testu01 {
namespace {

class BirthdaySpacings final : public PointCheck {
 public:
  BirthdaySpacings(const engines::Domain& domain, const Parameters& parameters)
      : PointCheck(domain, parameters, "repeats", parameters.integer("order") == 2) {
    const double days = cells();
    mean_ = replications() * std::pow(static_cast<double>(samples()), 3) / (4 * days);
    if (8 * mean_ > std::pow(days, 0.25)) {
      throw Error(
          "too many samples for the Poisson approximation: lower samples or replications, or "
          "raise divisions or dimensions");
    }
  }

 private:
  void end_replication() override {
    Keys& days = points();
    spread_sort(days, spare_, last_cell(), workers());
    const std::uint64_t around = last_cell() + 1 - days.back() + days.front();
    std::adjacent_difference(days.begin(), days.end(), days.begin());
    days.front() = around;
    repeats_ += count_duplicates(days, spare_, workers());
    days.clear();
  }

  std::vector<Statistic> results() const override {
    const Tails tails = poisson_tails(mean_, repeats_);
    return {{.value = disclosed(static_cast<double>(repeats_)),
             .tails = tails,
             .finding = say("{} spacings between points of {} values repeat, where {:.4g} "
                            "should: the points are spaced too {}",
                            disclosed(repeats_), disclosed(group_size()), disclosed(mean_),
                            tails.is_low() ? "differently" : "regularly, as in a lattice"),
             .published_p = discrete_p_value(tails),
             .note = say("Mean {:.4f}.", disclosed(mean_))}};
  }

  Keys spare_;
  double mean_ = 0;
  std::uint64_t repeats_ = 0;
};

}  // namespace

CheckType birthday_spacings_type() {
  auto parameters = point_parameters(std::int64_t{1} << 30);
  parameters.push_back({"order", std::int64_t{1},
                        "1 if a point's first word is the most significant, 2 if its last (p).", 1,
                        2});
  return {.name = "testu01-birthday-spacings",
          .summary = "Are points spaced irregularly enough? TestU01's smarsa_BirthdaySpacings.",
          .definition =
              "Each of n points falls in one of k = d^t numbered cells. The numbers are sorted on "
              "a circle, and the statistic counts the spacings that equal an earlier spacing.",
          .accuracy =
              "Poisson with mean N n^3 / 4k. As in TestU01, the mean may not exceed k^(1/4) / 8, "
              "which keeps its error far below a standard deviation.",
          .concerns = "Simulations that place many points in two or more dimensions.",
          .references = kGuide,
          .parameters = parameters,
          .make = make_check<BirthdaySpacings>};
}

}  // namespace rngaudit::battery::testu01
