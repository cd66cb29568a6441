#include "battery/checks/variates/variate_checks.hpp"

namespace rngaudit {

CheckType dist_support_check();
CheckType dist_fit_check();
CheckType dist_moments_check();
CheckType dist_tails_check();

std::vector<CheckType> variate_check_types() {
  return {dist_support_check(), dist_fit_check(), dist_moments_check(), dist_tails_check()};
}

std::vector<CheckConfig> variate_checks_for(const Law& law) {
  std::vector<CheckConfig> checks;
  for (const CheckType& type : variate_check_types()) {
    checks.push_back(default_check(type.name));
    checks.back().parameters.values.at("dist") = law.info().spec;
  }
  return checks;
}

}  // namespace rngaudit
