#pragma once

#include "battery/result.hpp"
#include "support/error.hpp"

namespace rngaudit::audit {

// For --no-sample and tokens: takes out of a result what its error and its range would give away.
// The judge saw to the statistics, and notes are hidden as they are written, by RunResult::secrecy.
void hide_values(battery::RunResult& result, bool has_no_sample_flag);

// The same for an error that leaves no result.
void hide_values(Error& error, bool has_no_sample_flag);

}  // namespace rngaudit::audit
