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
// within `tolerance` of the truth. They were rounded to multiples of 1 / printed_steps, unless that
// is 0. Absent unless the fit is far beyond chance.
std::optional<RealLattice> find_real_lattice(std::span<const double> sample, double tolerance,
                                             std::uint64_t printed_steps);

}  // namespace rngaudit::engines
