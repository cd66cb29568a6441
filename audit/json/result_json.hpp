#pragma once

#include <string>

#include "audit/result/audit.hpp"

namespace rngaudit::audit {

constexpr std::string_view kResultSchema = "rngaudit/1";

// The format of schemas/result.schema.json.
std::string json_report(const Audit& audit);
std::string json_report(const battery::RunResult& result);

// The inverse. It ignores keys that it does not know, and asks nothing of today's tests or engines,
// so a result of any release opens. Throws Error.
Audit parse_audit(const std::string& text);
inline battery::RunResult parse_result(const std::string& text) { return parse_audit(text).result; }

// The format of schemas/diff.schema.json.
std::string json_report(const Diff& diff);

}  // namespace rngaudit::audit
