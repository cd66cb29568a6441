#pragma once

#include <complex>
#include <cstddef>
#include <vector>

namespace rngaudit::nist {

using Complex = std::complex<double>;

// The product without std::complex's search for infinities, which costs more than the arithmetic.
inline Complex times(Complex a, Complex b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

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

}  // namespace rngaudit::nist
