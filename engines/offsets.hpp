#pragma once

#include <cstdint>
#include <span>

#include "engines/domain.hpp"

namespace rngaudit::engines {

// Writes the distance from domain.low, modulo 2^64, of values.size() little-endian words of 1, 2,
// 4 or 8 bytes, which are signed if the domain starts below zero. Returns how many of the leading
// ones are in the domain.
std::size_t load_offsets(const char* bytes, int word_bytes, const Domain& domain,
                         std::span<std::uint64_t> values);

// The word that gave `offset`, for messages.
Int128 word_at_offset(const Domain& domain, std::uint64_t offset);

}  // namespace rngaudit::engines
