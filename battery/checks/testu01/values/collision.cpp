#include <fmt/format.h>

#include "battery/checks/testu01/kernels/duplicates.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/tuple_laws.hpp"
#include "battery/checks/testu01/values/point_check.hpp"

namespace rngaudit::battery::testu01 {
namespace {

class Collision final : public PointCheck {
 public:
  Collision(const engines::Domain& domain, const Parameters& parameters)
      : PointCheck(domain, parameters, "count", false) {}

 private:
  void end_replication() override {
    collisions_ += count_duplicates(points(), spare_, workers());
    points().clear();
  }

  std::vector<Statistic> results() const override {
    return {collision_statistic(collisions_, samples(), cells(), replications(),
                                say("points of {} values", disclosed(group_size())))};
  }

  Keys spare_;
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
