#include "battery/config/registry.hpp"

#include <algorithm>

#include "battery/checks/nist/registry.hpp"
#include "battery/checks/testu01/registry.hpp"

namespace rngaudit::battery {

// One line for each check: the function, in its file under battery/checks, that describes it.
#define RNGAUDIT_CHECKS(CHECK)    \
  CHECK(frequency_check)          \
  CHECK(ks_check)                 \
  CHECK(serial_check)             \
  CHECK(gap_check)                \
  CHECK(runs_check)               \
  CHECK(autocorrelation_check)    \
  CHECK(spectral_check)           \
  CHECK(bits_check)               \
  CHECK(bit_pairs_check)          \
  CHECK(differences_check)        \
  CHECK(unmixed_check)            \
  CHECK(linear_complexity_check)  \
  CHECK(rank_check)               \
  CHECK(lagged_check)             \
  CHECK(lagged_bits_check)        \
  CHECK(repeats_check)            \
  CHECK(equal_values_check)       \
  CHECK(echo_check)               \
  CHECK(distinct_check)           \
  CHECK(hamming_check)            \
  CHECK(gap16_check)              \
  CHECK(tuples_check)             \
  CHECK(leading_zeros_check)      \
  CHECK(residues_check)           \
  CHECK(birthday_check)           \
  CHECK(collisions_check)         \
  CHECK(wide_collisions_check)    \
  CHECK(frames_check)             \
  CHECK(bit_runs_check)           \
  CHECK(weights_check)            \
  CHECK(rare_neighbours_check)    \
  CHECK(returns_check)            \
  CHECK(low_bit_period_check)     \
  CHECK(lag_parities_check)       \
  CHECK(twins_check)              \
  CHECK(strides_check)            \
  CHECK(residue_sums_check)       \
  CHECK(buffer_rank_check)        \
  CHECK(stuck_check)              \
  CHECK(common_values_check)      \
  CHECK(local_bias_check)         \
  CHECK(local_frequency_check)    \
  CHECK(scaling_check)            \
  CHECK(repeated_rows_check)      \
  CHECK(shuffle_positions_check)  \
  CHECK(shuffle_structure_check)  \
  CHECK(shuffle_neighbours_check) \
  CHECK(item_frequency_check)     \
  CHECK(draw_structure_check)     \
  CHECK(row_swaps_check)          \
  CHECK(token_characters_check)   \
  CHECK(token_dependence_check)   \
  CHECK(repeatability_check)      \
  CHECK(same_stream_check)        \
  CHECK(overlap_check)            \
  CHECK(siblings_check)           \
  CHECK(dist_support_check)       \
  CHECK(dist_fit_check)           \
  CHECK(dist_moments_check)       \
  CHECK(dist_tails_check)         \
  CHECK(dist_dents_check)         \
  CHECK(dist_repeats_check)

#define RNGAUDIT_DECLARE(function) CheckType function();
#define RNGAUDIT_CALL(function) function(),

RNGAUDIT_CHECKS(RNGAUDIT_DECLARE)

namespace {

std::vector<CheckType> all_check_types() {
  std::vector<CheckType> types = {RNGAUDIT_CHECKS(RNGAUDIT_CALL)};
  for (const auto group : {testu01_check_types, nist_check_types}) {
    for (CheckType& type : group()) types.push_back(std::move(type));
  }
  return types;
}

}  // namespace

const std::vector<CheckType>& check_types() {
  static const std::vector<CheckType> types = all_check_types();
  return types;
}

const CheckType* find_check_type(std::string_view name) {
  const auto found = std::ranges::find(check_types(), name, &CheckType::name);
  return found == check_types().end() ? nullptr : &*found;
}

CheckTraits traits_of(std::string_view test) {
  const CheckType* type = find_check_type(test);
  return type == nullptr ? CheckTraits() : type->traits;
}

}  // namespace rngaudit::battery
