#pragma once

#include <string>

#include "engines/theory/analysis.hpp"

namespace rngaudit {

// The format of schemas/analysis.schema.json.
std::string analysis_json(const Analysis& analysis);

}  // namespace rngaudit
