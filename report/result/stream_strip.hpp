#pragma once

#include "battery/result.hpp"
#include "report/text/document.hpp"

namespace rngaudit::report {

// The whole stream: what was tested, where its local flaws lie, and what was left unread. Requires
// a run of at least one value.
doc::Strip stream_strip(const battery::RunResult& result);

}  // namespace rngaudit::report
