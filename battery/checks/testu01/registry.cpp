#include "battery/checks/testu01/registry.hpp"

namespace rngaudit::battery {

std::vector<CheckType> testu01_check_types() {
  using namespace testu01;
  return {birthday_spacings_type(),   collision_type(),        gap_type(),
          simple_poker_type(),        coupon_collector_type(), max_of_t_type(),
          weight_distribution_type(), matrix_rank_type(),      hamming_independence_type(),
          random_walk_type()};
}

}  // namespace rngaudit::battery
