#pragma once

#include <cstddef>
#include <vector>

namespace rngaudit::battery::nist {

// The real and the imaginary part in one vector register, which is twice as quick as std::complex.
// Sums, differences and products with a real number are built in.
using Complex = double __attribute__((vector_size(16)));

inline Complex conjugate(Complex z) { return z * Complex{1, -1}; }
inline Complex swapped(Complex z) { return Complex{z[1], z[0]}; }
inline Complex times_minus_i(Complex z) { return conjugate(swapped(z)); }
inline Complex times(Complex a, Complex b) { return a * b[0] + swapped(a) * Complex{-b[1], b[1]}; }

// exp(-2 pi i k / size) for k below `count`.
std::vector<Complex> roots_of_unity(std::size_t size, std::size_t count);

// True when `size` has no prime factor above 5. Other sizes take four times the memory and time.
bool is_smooth(std::size_t size);

// The discrete Fourier transform of any one size, in O(n log n). KISS FFT is not used because
// Debian builds it in single precision, where one sequence in twenty has a peak on the wrong side
// of the threshold, and because it takes quadratic time for a prime size.
class FourierTransform {
 public:
  explicit FourierTransform(std::size_t size);

  // In place. Requires that `values` has the size of the transform.
  void apply(std::vector<Complex>& values);

 private:
  void apply_smooth(std::vector<Complex>& values);

  std::vector<Complex> roots_;
  std::vector<Complex> scratch_;
  // Bluestein's method makes any other size a convolution of a smooth one.
  std::vector<Complex> chirp_;
  std::vector<Complex> filter_;
};

}  // namespace rngaudit::battery::nist
