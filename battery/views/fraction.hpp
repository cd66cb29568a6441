#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engines/domain.hpp"

namespace rngaudit::battery {

// Writes floor(2^32 * value / domain.size()) for each value. The spans have one length.
void to_fractions(const engines::Domain& domain, std::span<const std::uint64_t> values,
                  std::span<std::uint32_t> fractions);

// The top `bits` bits of a fraction number its cell. This is the least value in `cell` or beyond.
// Requires 0 <= bits <= 32 and cell <= 2^bits.
Uint128 first_value_in_cell(const engines::Domain& domain, int bits, std::uint64_t cell);

// The exact chance of each of the 2^bits cells. Cells that no value falls in have chance 0.
std::vector<double> cell_probabilities(const engines::Domain& domain, int bits);

// value / domain.size(), always below 1.
double to_real(const engines::Domain& domain, std::uint64_t value);

}  // namespace rngaudit::battery
