#pragma once

#include <vector>

#include "battery/check.hpp"

namespace rngaudit::battery {

// TestU01's tests, in the order of SmallCrush, and then of Crush and Rabbit.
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
CheckType serial_over_type();
CheckType collision_over_type();
CheckType close_pairs_type();
CheckType bit_match_type();
CheckType monotone_runs_type();
CheckType permutation_type();
CheckType collision_permutation_type();
CheckType sample_product_type();
CheckType sample_mean_type();
CheckType sample_correlation_type();
CheckType appearance_spacings_type();
CheckType sum_collector_type();
CheckType savir_type();
CheckType common_divisors_type();
CheckType complexity_jumps_type();
CheckType lempel_ziv_type();
CheckType fourier_peaks_type();
CheckType fourier_powers_type();
CheckType longest_ones_run_type();
CheckType string_periods_type();
CheckType hamming_weight_type();
CheckType hamming_spread_type();
CheckType hamming_correlation_type();
CheckType bit_runs_type();
CheckType bit_autocorrelation_type();
CheckType bit_serial_type();
CheckType bit_collisions_type();

}  // namespace testu01
}  // namespace rngaudit::battery
