#pragma once

#include <cstdint>
#include <optional>
#include <span>

namespace rngaudit::engines {

// The reals k / denominator, or (k + 1/2) / denominator.
struct RealLattice {
  std::uint64_t denominator = 0;
  bool centred = false;
};

// Finds the divisor that a generator's integers were scaled by, from values in [0, 1] that each lie
// within one of the `tolerances` of the truth; the least, if several fit. The values were rounded
// to multiples of 1 / printed_steps, unless that is 0. Absent unless the fit is far beyond chance.
std::optional<RealLattice> find_real_lattice(std::span<const double> sample,
                                             std::span<const double> tolerances,
                                             std::uint64_t printed_steps);

// Finds a divisor 2^k or 2^k - 1 that is too fine for the printed digits, from the `printed`
// multiples of 1 / printed_steps. Absent unless they show it; if they do not, a run of their length
// cannot see its effect either.
std::optional<std::uint64_t> find_hidden_divisor(std::span<const std::uint64_t> printed,
                                                 std::uint64_t printed_steps);

}  // namespace rngaudit::engines
