#pragma once

#include <memory>

#include "battery/run/scheduler.hpp"

namespace rngaudit::audit {

// Keeps a guess about how to read an input from being blamed on its generator. It does nothing
// unless `result`, the run of `source`, is a failure that another ordinary reading would explain.
// Then either the input is tested again in that reading, which takes the place of `source` and
// `result`, or the verdict becomes an error that names both readings and their flags.
void weigh_other_readings(std::unique_ptr<engines::Source>& source,
                          const battery::RunOptions& options, battery::RunResult& result);

}  // namespace rngaudit::audit
