#pragma once

#include <string>

#include "battery/result.hpp"

namespace rngaudit {

constexpr std::string_view kResultSchema = "rngaudit/1";

// The format of schemas/result.schema.json.
std::string json_report(const RunResult& result);

// The inverse. It ignores keys that it does not know, and asks nothing of today's tests or engines,
// so a result of any release opens. Throws Error.
RunResult parse_result(const std::string& text);

}  // namespace rngaudit
