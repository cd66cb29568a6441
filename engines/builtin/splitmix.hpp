#pragma once

#include <cstdint>

namespace rngaudit::engines {

// SplitMix64: an engine itself, and the usual way to spread a seed over a larger state.
struct SplitMix {
  static constexpr std::uint64_t kGamma = 0x9e3779b97f4a7c15;

  std::uint64_t state = 0;

  std::uint64_t operator()() {
    std::uint64_t z = state += kGamma;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
  }
};

}  // namespace rngaudit::engines
