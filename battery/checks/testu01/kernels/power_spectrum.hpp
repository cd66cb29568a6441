#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "battery/checks/testu01/kernels/bit_kernels.hpp"
#include "battery/checks/testu01/kernels/large_array.hpp"

namespace rngaudit::battery::testu01 {

// Sums the power spectra of many sequences of signs. It transforms 16 at a time, as the real and
// the imaginary parts of 8 vector lanes. Single precision leaves a relative error near 1e-7.
class PowerSpectrum {
 public:
  static constexpr std::size_t kTogether = 16;

  explicit PowerSpectrum(int log2_length);

  // Adds `count` <= kTogether sequences, which start `pitch` bits apart. A 1 is +1 and a 0 is -1.
  void add(const PackedBits& bits, std::size_t pitch, std::size_t count);

  // The sum of the squared moduli at a frequency. Requires 0 < frequency < length.
  double power(std::size_t frequency) const;

 private:
  int log2_length_;
  std::vector<float> roots_;  // Cosine and sine of -2 pi k / length.
  LargeArray<float> points_;  // For each place, 8 real parts and then 8 imaginary ones.
  std::vector<double> sums_;  // By frequency with its bits reversed.
};

}  // namespace rngaudit::battery::testu01
