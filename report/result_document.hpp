#pragma once

#include "battery/result.hpp"
#include "report/text/document.hpp"

namespace rngaudit {

// kCompact sums up the long runs of statistics that one test can have.
enum class Detail { kCompact, kFull };

// The verdict, the findings, what was tested, and the table of statistics.
doc::Document result_document(const RunResult& result, Detail detail = Detail::kCompact);

// What was tested, how, and for how long.
doc::Facts run_facts(const RunResult& result);

}  // namespace rngaudit
