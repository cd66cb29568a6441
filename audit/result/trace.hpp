#pragma once

#include "battery/result.hpp"
#include "battery/run/scheduler.hpp"
#include "engines/source.hpp"

// Adds to a result what only its source can tell.
namespace rngaudit::audit {

// Gives each local flaw its bytes or lines. No thread may be reading `source`.
void trace_flaws(const engines::Source& source, battery::RunResult& result);

// After the run, finds out whether a file or a pipe went on, and if so what kept the run from it.
// It may read from `source`.
void trace_end_of_input(engines::Source& source, const battery::RunOptions& options,
                        battery::RunResult& result);

}  // namespace rngaudit::audit
