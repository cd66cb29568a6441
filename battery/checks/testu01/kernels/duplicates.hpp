#pragma once

#include <cstdint>

#include "battery/checks/testu01/kernels/large_array.hpp"
#include "battery/threads/workers.hpp"

namespace rngaudit::battery::testu01 {

// How many values equal an earlier one. Quickest when few do. Leaves both lists with no meaning.
std::uint64_t count_duplicates(Keys& values, Keys& spare, const Workers& workers);

}  // namespace rngaudit::battery::testu01
