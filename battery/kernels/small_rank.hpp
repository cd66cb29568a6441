#pragma once

#include <cstdint>
#include <span>

namespace rngaudit::battery {

// The rank over GF(2) of a matrix whose rows are single words. Leaves the rows with no meaning.
// For many small matrices this is far quicker than reduce_to_echelon, which builds tables.
int small_rank(std::span<std::uint64_t> rows);

}  // namespace rngaudit::battery
