#pragma once

#include <cstdint>

#include "battery/stats/statistic.hpp"

// A relation that a finder names is major when an ordinary test would notice it too.
namespace rngaudit::battery {

// Published batteries notice lagged Fibonacci generators with lags up to 1,279, and not 2,281.
inline constexpr int kMajorLag = 2048;
// A rank test of ordinary size sees a linear relation that spans this many bits.
inline constexpr int kMajorLinearBits = 4096;

inline Severity severity_of_lag(std::uint64_t lag) {
  return lag <= kMajorLag ? Severity::kMajor : Severity::kMinor;
}

inline Severity severity_of_linear_span(std::uint64_t bits) {
  return bits <= kMajorLinearBits ? Severity::kMajor : Severity::kMinor;
}

// An LCG with up to this much state fails ordinary tests of birthday spacings.
inline constexpr double kMajorStateBits = 80;

inline Severity severity_of_lattice(double state_bits) {
  return state_bits <= kMajorStateBits ? Severity::kMajor : Severity::kMinor;
}

}  // namespace rngaudit::battery
