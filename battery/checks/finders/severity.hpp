#pragma once

#include <cstdint>

#include "battery/statistic.hpp"

// A relation that a finder names is major when an ordinary test would notice it too.
namespace rngaudit {

// Published batteries notice lagged Fibonacci generators with lags up to 1,279, and not 2,281.
inline Severity severity_of_lag(std::uint64_t lag) {
  return lag <= 2048 ? Severity::kMajor : Severity::kMinor;
}

// A rank test of ordinary size sees a linear relation that spans this many bits.
inline Severity severity_of_linear_span(std::uint64_t bits) {
  return bits <= 4096 ? Severity::kMajor : Severity::kMinor;
}

// An LCG with up to this much state fails ordinary tests of birthday spacings.
inline Severity severity_of_lattice(double state_bits) {
  return state_bits <= 80 ? Severity::kMajor : Severity::kMinor;
}

}  // namespace rngaudit
