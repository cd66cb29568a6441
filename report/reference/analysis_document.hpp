#pragma once

#include "engines/theory/analysis.hpp"
#include "report/text/document.hpp"

namespace rngaudit::report {

// The period, the argument for it, and the spectral test.
doc::Document analysis_document(const engines::Analysis& analysis);

}  // namespace rngaudit::report
