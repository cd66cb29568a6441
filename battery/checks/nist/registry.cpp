#include "battery/checks/nist/registry.hpp"

namespace rngaudit::battery {

std::vector<CheckType> nist_check_types() {
  using namespace nist;
  return {frequency_type(),
          block_frequency_type(),
          cumulative_sums_type(),
          runs_type(),
          longest_run_type(),
          rank_type(),
          dft_type(),
          non_overlapping_template_type(),
          overlapping_template_type(),
          universal_type(),
          approximate_entropy_type(),
          random_excursions_type(),
          random_excursions_variant_type(),
          serial_type(),
          linear_complexity_type()};
}

}  // namespace rngaudit::battery
