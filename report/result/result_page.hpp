#pragma once

#include <string>

#include "audit/result/audit.hpp"

namespace rngaudit::report {

// The HTML report of one run. Printed, it is a certificate of one or two pages.
std::string html_report(const audit::Audit& audit);

}  // namespace rngaudit::report
