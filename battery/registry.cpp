#include "battery/registry.hpp"

#include <algorithm>

#include "battery/checks/nist/registry.hpp"
#include "battery/checks/seeding/seeding_checks.hpp"
#include "battery/checks/testu01/registry.hpp"

namespace rngaudit {

// Each is defined in its own file under battery/checks.
CheckType frequency_check();
CheckType ks_check();
CheckType serial_check();
CheckType gap_check();
CheckType runs_check();
CheckType autocorrelation_check();
CheckType spectral_check();

namespace {

std::vector<CheckType> all_check_types() {
  std::vector<CheckType> types = {frequency_check(), ks_check(),   serial_check(),
                                  gap_check(),       runs_check(), autocorrelation_check(),
                                  spectral_check()};
  for (const auto group : {seeding_checks, testu01_check_types, nist_check_types}) {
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
