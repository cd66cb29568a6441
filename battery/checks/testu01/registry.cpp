#include "battery/checks/testu01/registry.hpp"

namespace rngaudit::battery {

std::vector<CheckType> testu01_check_types() {
  using namespace testu01;
  return {birthday_spacings_type(),
          collision_type(),
          gap_type(),
          simple_poker_type(),
          coupon_collector_type(),
          max_of_t_type(),
          weight_distribution_type(),
          matrix_rank_type(),
          hamming_independence_type(),
          random_walk_type(),
          serial_over_type(),
          collision_over_type(),
          close_pairs_type(),
          bit_match_type(),
          monotone_runs_type(),
          permutation_type(),
          collision_permutation_type(),
          sample_product_type(),
          sample_mean_type(),
          sample_correlation_type(),
          appearance_spacings_type(),
          sum_collector_type(),
          savir_type(),
          common_divisors_type(),
          complexity_jumps_type(),
          lempel_ziv_type(),
          fourier_peaks_type(),
          fourier_powers_type(),
          longest_ones_run_type(),
          string_periods_type(),
          hamming_weight_type(),
          hamming_spread_type(),
          hamming_correlation_type(),
          bit_runs_type(),
          bit_autocorrelation_type(),
          bit_serial_type(),
          bit_collisions_type()};
}

}  // namespace rngaudit::battery
