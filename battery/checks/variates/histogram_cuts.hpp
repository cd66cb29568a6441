#pragma once

#include <vector>

#include "engines/variates/law.hpp"

namespace rngaudit::battery {

// The ascending edges of a histogram that shows nearly all of the law, in some dozens of bins of a
// round width. A bin holds its upper edge. For a discrete law that edge is a value that can occur,
// and a table has one bin for each value.
std::vector<double> histogram_cuts(const engines::Law& law);

}  // namespace rngaudit::battery
