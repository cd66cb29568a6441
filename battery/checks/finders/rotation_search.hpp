#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "support/text.hpp"

namespace rngaudit::battery {

// x[n] = rotl(x[n - lag], turn) + or - another such term, in words of `bits` bits.
struct RotationRelation {
  struct Term {
    std::size_t lag = 0;
    int turn = 0;
  };

  int bits = 0;
  std::array<Term, 2> terms;
  bool subtracts = false;

  // How many of x[first..first + count) obey it.
  std::size_t hits(std::span<const std::uint64_t> x, std::size_t first, std::size_t count) const;
  Text text() const;
};

// Searches lags up to `longest_lag`, as far as `x` reaches. Requires at least 128 words.
std::optional<RotationRelation> find_rotations(std::span<const std::uint64_t> x, int bits,
                                               std::size_t longest_lag);

}  // namespace rngaudit::battery
