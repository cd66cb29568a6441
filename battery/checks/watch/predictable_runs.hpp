#pragma once

#include "battery/checks/watch/sightings.hpp"
#include "battery/views/fair_bits.hpp"

// Searches of one block for a run of values that the ones before them give away. Whatever came
// before, a perfect value is the predicted one with a chance of 1 / range. So the chance that a run
// of m predicted values starts at a given place is at most range^-m, and that is a sighting's
// p-value.
namespace rngaudit::battery {

// Values that equal the one 8, 24 or 32 bytes before, and so any pattern whose length divides one
// of these. The kind is the pattern's length in values and, if that is 1, the value.
inline constexpr int kRepeatSearches = 4;
Sighting worst_repeat(const Block& block, const engines::Domain& domain);

// Values that go on by one step, which is not 0. Whole bytes are also read as words of 32 and of 64
// bits. The kind is the width in bytes and the step.
inline constexpr int kCounterSearches = 3;
Sighting worst_counter(const Block& block, const engines::Domain& domain);

// Items in which some bits, but not all, stay as they are. The kind is their mask and their states.
Sighting worst_stuck_bits(const Block& block, const FairBits& items);

}  // namespace rngaudit::battery
