// SFC32, from the state of the run in references/bigcrush_sfc32.txt.
#pragma once

#include <cstdint>

class Sfc32 {
 public:
  using result_type = std::uint32_t;

  Sfc32() {
    for (int i = 0; i < 15; ++i) (*this)();
  }

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return UINT32_MAX; }

  result_type operator()() {
    const std::uint32_t output = a_ + b_ + counter_++;
    a_ = b_ ^ b_ >> 9;
    b_ = 9 * c_;
    c_ = (c_ << 21 | c_ >> 11) + output;
    return output;
  }

 private:
  std::uint32_t a_ = 0x0599a8b0, b_ = 0x5518432d, c_ = 0x32d694c4, counter_ = 1;
};
