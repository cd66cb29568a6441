#include "battery/stats/occupancy.hpp"

#include <cmath>

#include "battery/stats/distributions.hpp"
#include "support/precondition.hpp"

namespace rngaudit::battery {

double expected_collisions(double balls, double cells) {
  if (balls / cells > 1e-3) return balls + cells * std::expm1(balls * std::log1p(-1 / cells));
  // The start of the binomial series, where the closed form would cancel.
  const double pairs = balls * (balls - 1) / (2 * cells);
  return pairs * (1 - (balls - 2) / (3 * cells) * (1 - (balls - 3) / (4 * cells)));
}

Tails collision_tails(std::uint64_t balls, double cells, std::uint64_t collisions) {
  precondition(collisions <= balls && static_cast<double>(balls - collisions) <= cells,
               "collision_tails requires that the other balls have a cell each");
  const auto thrown = static_cast<double>(balls);
  if (thrown <= cells) return poisson_tails(expected_collisions(thrown, cells), collisions);
  const std::uint64_t empty = static_cast<std::uint64_t>(cells) - (balls - collisions);
  return poisson_tails(cells * std::exp(thrown * std::log1p(-1 / cells)), empty);
}

}  // namespace rngaudit::battery
