#pragma once

#include <string>

#include "battery/result.hpp"

namespace rngaudit::audit {

// "values 100 to 199 (counted from 0), lines 104 to 203"; empty for a flaw that is not local.
std::string place_phrase(const battery::StatisticResult& statistic);

// The finding, followed by its place if it has one.
std::string placed_finding(const battery::StatisticResult& statistic);

}  // namespace rngaudit::audit
