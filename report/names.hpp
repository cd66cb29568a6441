#pragma once

#include <string_view>

#include "battery/result.hpp"

namespace rngaudit {

// The words of the JSON format, which every other report uses too.
std::string_view name_of(Verdict verdict);
std::string_view name_of(StatisticVerdict verdict);
std::string_view name_of(Severity severity);

}  // namespace rngaudit
