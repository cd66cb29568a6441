#pragma once

#include <string>

#include "audit/result/audit.hpp"

namespace rngaudit::report {

// One test case for each statistic. It holds a failure or an error exactly when the exit code is
// not 0; a known or tolerated failure counts as skipped.
std::string junit_report(const audit::Audit& audit);

// One error, for a run that could not start.
std::string junit_refusal(const std::string& subject, const std::string& cause);

}  // namespace rngaudit::report
