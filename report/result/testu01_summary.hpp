#pragma once

#include "battery/result.hpp"
#include "report/text/document.hpp"

namespace rngaudit::report {

// What TestU01's own summary would list, in its numbering and notation. Empty for other batteries.
doc::Document testu01_summary(const battery::RunResult& result);

}  // namespace rngaudit::report
