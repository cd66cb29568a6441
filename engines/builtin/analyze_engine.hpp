#pragma once

#include <string>

#include "engines/theory/analysis.hpp"

namespace rngaudit::engines {

// Throws Error for anything but a built-in engine with a seed that it takes.
Analysis analyze_engine(const std::string& spec, const AnalysisOptions& options = {});

}  // namespace rngaudit::engines
