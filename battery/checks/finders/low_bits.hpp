#pragma once

#include <string>

#include "battery/parameters.hpp"
#include "battery/views/words.hpp"
#include "engines/domain.hpp"

namespace rngaudit::battery {

// The part of each value that a finder reads, from its parameter `low_bits`.
struct LowBits {
  LowBits(const engines::Domain& whole, const Parameters& parameters)
      : count(parameters.small_integer("low_bits")), domain(whole), text(offset_text(whole)) {
    if (count == 0) return;
    if (whole.is_power_of_two() && whole.bits() > count) {
      domain = engines::Domain::of_bits(count);
      mask = domain.max;
      text = say("the low {} bits of {}", disclosed(count), text);
    } else {
      unfit = say("needs words of more than {} bits", disclosed(count));
    }
  }

  static ParameterSpec parameter() {
    return {"low_bits", 0, "Use only this many low bits; 0 for the whole value", 0, 63};
  }

  int count;  // 0 for the whole value.
  engines::Domain domain;
  Text text;  // "the low 16 bits of a value".
  std::uint64_t mask = UINT64_MAX;
  Text unfit;  // Why the values have no such part; empty when they do.
};

}  // namespace rngaudit::battery
