#pragma once

#include "engines/theory/analysis.hpp"
#include "engines/theory/recurrence.hpp"

namespace rngaudit::engines {

// The period and the spectral test. The recurrence holds its own state, so the seed of `options` is
// not read, and the spec and the seed of the result are left empty.
Analysis analyze_recurrence(const Recurrence& recurrence, const AnalysisOptions& options);

}  // namespace rngaudit::engines
