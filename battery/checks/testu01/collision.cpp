#include <fmt/core.h>

#include <cmath>

#include "battery/checks/testu01/duplicates.hpp"
#include "battery/checks/testu01/occupancy.hpp"
#include "battery/checks/testu01/point_check.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/stats/distributions.hpp"

namespace rngaudit::battery::testu01 {
namespace {

// Up to here TestU01 uses the exact distribution of the collisions.
constexpr std::uint64_t kMostExactPoints = 100'000;

double mean_collisions(double points, double cells) {
  if (points > cells / 10) return points + cells * std::expm1(points * std::log1p(-1 / cells));
  // The same by the binomial series, whose first two terms cancel.
  double mean = 0;
  double term = -points;
  for (int power = 2; power < 20; ++power) {
    term *= -(points + 1 - power) / (power * cells);
    mean += term;
  }
  return mean;
}

class Collision final : public PointCheck {
 public:
  Collision(const engines::Domain& domain, const Parameters& parameters)
      : PointCheck(domain, parameters, "count", false),
        points_(static_cast<double>(samples())),
        urns_(static_cast<double>(cells())),
        mean_(replications() * mean_collisions(points_, urns_)) {}

 private:
  void end_replication() override { collisions_ += count_duplicates(take_points()); }

  std::vector<Statistic> results() const override {
    return {{.value = static_cast<double>(collisions_),
             .tails = tails(),
             .finding = fmt::format("{} points of {} values fall in a cell that is already taken, "
                                    "where {:.6g} should",
                                    collisions_, group_size(), mean_),
             .published_p = published_p(),
             .note = fmt::format("Mean {:.4f}.", mean_)}};
  }

  double mean_empty() const { return urns_ * std::exp(points_ * std::log1p(-1 / urns_)); }

  // Collisions and empty cells differ by a constant. The rarer of the two has the tighter tails.
  Tails tails() const {
    if (samples() <= cells()) return poisson_tails(mean_, collisions_);
    return poisson_tails(replications() * std::max(mean_empty(), 1e-300),
                         collisions_ - replications() * (samples() - cells()));
  }

  double published_p() const {
    const auto count = static_cast<double>(collisions_);
    if (replications() == 1 && samples() <= kMostExactPoints) {
      Occupancy occupancy(urns_);
      for (std::uint64_t i = 0; i < samples(); ++i) occupancy.add_point();
      const std::size_t hit = samples() - collisions_;
      double at_least = 0;
      for (std::size_t fewer = 0; fewer <= hit; ++fewer) at_least += occupancy.chance(fewer);
      return discrete_p_value(1 - at_least + occupancy.chance(hit), at_least);
    }
    if (replications() == 1 && points_ > 1.0001 * urns_) {
      const double empty = mean_empty();
      const double excess = std::expm1(points_ * std::log1p(-1 / ((urns_ - 1) * (urns_ - 1))));
      const double variance = empty + empty * empty * (excess - (1 + excess) / urns_);
      const double scale = std::sqrt(2 * std::max(variance, 1e-30));
      return discrete_p_value(std::erfc((mean_ - count) / scale) / 2,
                              std::erfc((count - 1 - mean_) / scale) / 2);
    }
    const Tails poisson = poisson_tails(mean_, collisions_);
    return discrete_p_value(std::exp(poisson.log_left.value_or(0)), std::exp(poisson.log_right));
  }

  double points_;
  double urns_;
  double mean_;
  std::uint64_t collisions_ = 0;
};

}  // namespace

CheckType collision_type() {
  return {.name = "testu01-collision",
          .summary = "Do points share a cell as often as they should? TestU01's sknuth_Collision.",
          .definition =
              "Each of n points falls in one of d^t cells. The statistic counts the points whose "
              "cell was already taken.",
          .accuracy =
              "The reported p-value is exact, Poisson or normal where TestU01's is. The count is "
              "distributed as a sum of independent trials, so the Poisson tails with its exact "
              "mean, on which the verdict rests, are bounds.",
          .concerns = "Hashing, random identifiers, and sampling of many points.",
          .references = kGuide,
          .parameters = point_parameters(65536),
          .make = make_check<Collision>};
}

}  // namespace rngaudit::battery::testu01
