#pragma once

#include <vector>

#include "battery/check.hpp"

namespace rngaudit::battery {

// The tests of NIST SP 800-22, in the order of NIST's program.
std::vector<CheckType> nist_check_types();

namespace nist {

CheckType frequency_type();
CheckType block_frequency_type();
CheckType cumulative_sums_type();
CheckType runs_type();
CheckType longest_run_type();
CheckType rank_type();
CheckType dft_type();
CheckType non_overlapping_template_type();
CheckType overlapping_template_type();
CheckType universal_type();
CheckType approximate_entropy_type();
CheckType random_excursions_type();
CheckType random_excursions_variant_type();
CheckType serial_type();
CheckType linear_complexity_type();

}  // namespace nist
}  // namespace rngaudit::battery
