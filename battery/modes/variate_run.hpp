#pragma once

#include <vector>

#include "battery/battery.hpp"
#include "battery/check.hpp"
#include "battery/result.hpp"
#include "engines/variates/variate_source.hpp"

namespace rngaudit::battery {

// What a battery needs besides its own checks, to judge a VariateSource of this law.
std::vector<CheckConfig> variate_checks_for(const engines::Law& law);

// Adds those checks. Unless the battery is fixed, it will also read as many variates as it would
// read doubles, and search only for such bit recurrences as would be major flaws.
void adapt_to_variates(Battery& battery, const engines::Law& law, const engines::Domain& ranks);

// The other checks speak of ranks. Says so in their findings, and where one of them is about the
// distribution, adds the variates' own moments: the run may have stopped before those failed.
void explain_rank_findings(const engines::VariateSource& source, RunResult& result);

}  // namespace rngaudit::battery
