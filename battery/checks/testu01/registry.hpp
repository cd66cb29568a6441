#pragma once

#include <vector>

#include "battery/check.hpp"

namespace rngaudit::battery {

// TestU01's tests, in the order of SmallCrush.
std::vector<CheckType> testu01_check_types();

namespace testu01 {

CheckType birthday_spacings_type();
CheckType collision_type();
CheckType gap_type();
CheckType simple_poker_type();
CheckType coupon_collector_type();
CheckType max_of_t_type();
CheckType weight_distribution_type();
CheckType matrix_rank_type();
CheckType hamming_independence_type();
CheckType random_walk_type();

}  // namespace testu01
}  // namespace rngaudit::battery
