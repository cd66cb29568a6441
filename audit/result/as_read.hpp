#pragma once

#include <vector>

#include "battery/result.hpp"

// The checks know only the values that they were given. Where those are not the input's own, these
// make what the checks said name the difference.
namespace rngaudit::audit {

// A word's size was guessed, steps were numbered, reals were scaled, or columns were joined.
void say_how_values_were_read(const engines::SourceInfo& source, bool joins_columns,
                              std::vector<battery::RuledOut>& bounds);

// The same for the findings, whose numbers and places are those of the values as they were read.
void say_how_values_were_read(const engines::SourceInfo& source,
                              std::vector<battery::StatisticResult>& statistics);

}  // namespace rngaudit::audit
