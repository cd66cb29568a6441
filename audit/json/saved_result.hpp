#pragma once

#include <string>

#include "audit/result/audit.hpp"

namespace rngaudit::audit {

// Reads what --json wrote; "-" is standard input. Throws an Error that names the file and the
// cause.
Audit load_audit(const std::string& path);

// Tells a saved report, even a damaged one, from numbers to test. It reads only regular files.
bool is_saved_report(const std::string& path);

}  // namespace rngaudit::audit
