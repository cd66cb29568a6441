#pragma once

#include <string>

#include "engines/theory/analysis.hpp"
#include "report/text/document.hpp"

namespace rngaudit {

// The period, the argument for it, and the spectral test.
doc::Document analysis_document(const Analysis& analysis);

// The format that docs/theory.md describes. Defined beside the other JSON, in report/json.
std::string analysis_json(const Analysis& analysis);

}  // namespace rngaudit
