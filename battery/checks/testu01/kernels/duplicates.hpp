#pragma once

#include <cstdint>
#include <span>

namespace rngaudit::battery::testu01 {

// How many values equal an earlier one. Quickest when few do. Leaves them with no meaning.
std::uint64_t count_duplicates(std::span<std::uint64_t> values);

}  // namespace rngaudit::battery::testu01
