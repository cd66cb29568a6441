#pragma once

#include <cstdint>
#include <span>

// The loops of the textbook tests that gain from a wide vector unit.
namespace rngaudit::battery {

// Gives each value a score in -31..31, and its square. A value's level is
// (value >> shift) * scale >> 24; its score is that less the level of max - value, so mirroring a
// value negates its score exactly, whatever the range.
void score_values(std::span<const std::uint64_t> values, std::uint64_t max, int shift,
                  std::uint32_t scale, std::int16_t* scores, std::int16_t* squares);

// The sum of series[n] * series[n - lag]. Requires entries of at most 31^2.
std::int64_t lagged_product(std::span<const std::int16_t> series, std::size_t lag);

// For each 2 or 3 fractions, their top `bits` bits joined, the first fraction's highest.
void grid_cells(std::span<const std::uint32_t> fractions, int length, int bits,
                std::uint32_t* cells);

// How often one value is above `middle` and the next is not, or the other way round.
std::uint64_t count_crossings_of(std::span<const std::uint64_t> values, std::uint64_t middle);

}  // namespace rngaudit::battery
