#pragma once

#include <string>
#include <vector>

#include "battery/result.hpp"

namespace rngaudit::report {

// What the scripts of a page draw from: a list of the `Run` of report/web/run.js. To stay within
// about `most_bytes` it shortens the samples, and leaves out the series of the least important
// statistics.
std::string plot_json(const std::vector<const battery::RunResult*>& runs, std::size_t most_bytes);

}  // namespace rngaudit::report
