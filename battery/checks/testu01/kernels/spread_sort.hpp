#pragma once

#include <cstdint>

#include "battery/checks/testu01/kernels/large_array.hpp"
#include "battery/threads/workers.hpp"

namespace rngaudit::battery::testu01 {

// Sorts keys that are at most `most`, in ascending order. It takes linear time when they are spread
// evenly over that range, and O(n log n) otherwise. `spare` is room that may be used again.
void spread_sort(Keys& keys, Keys& spare, std::uint64_t most, const Workers& workers);

}  // namespace rngaudit::battery::testu01
