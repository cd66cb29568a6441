#pragma once

#include "battery/result.hpp"
#include "report/text/document.hpp"

namespace rngaudit::report {

// The final analysis of SP 800-22, as NIST's program lays it out. Empty unless a test of that
// standard saw more than one sequence.
doc::Document nist_final_analysis(const battery::RunResult& result, doc::Detail detail);

}  // namespace rngaudit::report
