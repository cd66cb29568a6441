#pragma once

#include <vector>

#include "battery/result.hpp"

namespace rngaudit::audit {

// The checks know only the values that they were given. Where those need not be the source's own,
// this makes each bound say so: a word's size was guessed, steps were numbered, or columns were
// joined.
void say_how_values_were_read(const engines::SourceInfo& source, bool joins_columns,
                              std::vector<battery::RuledOut>& bounds);

}  // namespace rngaudit::audit
