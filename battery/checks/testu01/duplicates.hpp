#pragma once

#include <cstdint>
#include <vector>

namespace rngaudit::battery::testu01 {

// How many values equal an earlier one. Quickest when few do.
std::uint64_t count_duplicates(std::vector<std::uint64_t> values);

}  // namespace rngaudit::battery::testu01
