#pragma once

#include <bit>
#include <cstdint>
#include <string>

#include "support/int128.hpp"

namespace rngaudit::engines {

// What a source's values are. Whatever the kind, a value travels as its offset in 0..max, and a
// perfect source gives each offset equally often. A range needs at least two values.
struct Domain {
  enum class Kind {
    kBits,   // Words of bits() bits.
    kRange,  // The integers low..low + max.
    kReal,   // The reals offset / (max + 1) in [0, 1): 2^53 of them, or 10^6, or any other grid.
  };

  Kind kind = Kind::kBits;
  std::uint64_t max = UINT32_MAX;
  Int128 low = 0;

  // Requires 1 <= bits <= 64.
  static constexpr Domain of_bits(int bits) { return {Kind::kBits, UINT64_MAX >> (64 - bits), 0}; }

  // Requires 0 < high - low < 2^64. A range of 0..2^k - 1 is the same domain as k bits.
  static constexpr Domain of_range(Int128 low, Int128 high) {
    Domain domain{Kind::kRange, static_cast<std::uint64_t>(high - low), low};
    if (low == 0 && domain.is_power_of_two()) domain.kind = Kind::kBits;
    return domain;
  }

  // Requires 2 <= steps <= 2^64.
  static constexpr Domain of_reals(Uint128 steps) {
    return {Kind::kReal, static_cast<std::uint64_t>(steps - 1), 0};
  }

  constexpr Uint128 size() const { return Uint128{max} + 1; }
  constexpr bool is_power_of_two() const { return (max & (max + 1)) == 0; }

  // The width of the largest offset.
  constexpr int bits() const { return 64 - std::countl_zero(max); }

  // What one value counts for in a budget: 1, 2, 4 or 8, however it was stored.
  constexpr std::uint64_t bytes_per_value() const {
    return std::bit_ceil(static_cast<std::uint64_t>(bits() + 7) / 8);
  }

  constexpr bool operator==(const Domain&) const = default;
};

// "31-bit words", "integers 1..6", "reals in [0, 1), in steps of 2^-53".
std::string describe(const Domain& domain);

}  // namespace rngaudit::engines
