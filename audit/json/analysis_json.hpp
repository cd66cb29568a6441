#pragma once

#include <string>

#include "engines/theory/analysis.hpp"

namespace rngaudit::audit {

// The format of schemas/analysis.schema.json.
std::string analysis_json(const engines::Analysis& analysis);

}  // namespace rngaudit::audit
