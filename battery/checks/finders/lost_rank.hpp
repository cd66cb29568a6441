#pragma once

#include <string>
#include <vector>

#include "battery/checks/bit_field.hpp"

// What the checks share that look for linear relations among the bits of a matrix's rows.
namespace rngaudit::battery {

// With this many more rows than columns, one lost dimension is beyond chance.
inline constexpr std::size_t kSpareRows = 64;

// Writes the field of `word` into a row of zeros, from bit `column` on.
inline void put_field(const BitField& field, std::uint64_t word, std::size_t column,
                      std::uint64_t* row) {
  row[column / 64] |= field.of(word) << column % 64;
  if (column % 64 + field.width > 64) row[column / 64 + 1] |= field.of(word) >> (64 - column % 64);
}

// A bound on the chance that such a matrix of fair bits lacks `lost` dimensions, as a logarithm.
double log_chance_of_lost_rank(double lost);

// Says that the bits at `places` of the field's stream add up to zero.
Text dependency_text(const BitField& field, const std::vector<std::size_t>& places);

}  // namespace rngaudit::battery
