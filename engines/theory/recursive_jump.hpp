#pragma once

#include <vector>

#include "engines/theory/recurrence.hpp"

namespace rngaudit::engines {

// The state of `generator` after `count` steps, newest first.
std::vector<BigInt> state_after(const recurrence::MultipleRecursive& generator,
                                const BigInt& count);

}  // namespace rngaudit::engines
