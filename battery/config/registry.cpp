#include "battery/config/registry.hpp"

#include <algorithm>

#include "battery/checks/nist/registry.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/modes/seeding_run.hpp"
#include "battery/modes/variate_run.hpp"

namespace rngaudit {

// Each is defined in its own file under battery/checks.
CheckType frequency_check();
CheckType ks_check();
CheckType serial_check();
CheckType gap_check();
CheckType runs_check();
CheckType autocorrelation_check();
CheckType spectral_check();
CheckType bits_check();
CheckType bit_pairs_check();
CheckType differences_check();
CheckType unmixed_check();
CheckType linear_complexity_check();
CheckType rank_check();
CheckType lagged_check();
CheckType lagged_bits_check();
CheckType repeats_check();
CheckType equal_values_check();
CheckType distinct_check();
CheckType hamming_check();
CheckType gap16_check();
CheckType tuples_check();
CheckType leading_zeros_check();
CheckType residues_check();
CheckType birthday_check();
CheckType collisions_check();

namespace {

std::vector<CheckType> all_check_types() {
  std::vector<CheckType> types = {
      frequency_check(),     ks_check(),           serial_check(),
      gap_check(),           runs_check(),         autocorrelation_check(),
      spectral_check(),      bits_check(),         bit_pairs_check(),
      differences_check(),   unmixed_check(),      linear_complexity_check(),
      rank_check(),          lagged_check(),       lagged_bits_check(),
      repeats_check(),       equal_values_check(), distinct_check(),
      hamming_check(),       gap16_check(),        tuples_check(),
      leading_zeros_check(), residues_check(),     birthday_check(),
      collisions_check()};
  for (const auto group :
       {seeding_checks, variate_check_types, testu01_check_types, nist_check_types}) {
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

}  // namespace rngaudit
