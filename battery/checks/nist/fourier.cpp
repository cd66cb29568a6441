#include "battery/checks/nist/fourier.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace rngaudit::battery::nist {
namespace {

Complex root(std::size_t k, std::size_t size) {
  const double angle = -2 * std::numbers::pi * static_cast<double>(k) / static_cast<double>(size);
  return Complex{std::cos(angle), std::sin(angle)};
}

inline void butterfly(std::array<Complex, 2>& x) { x = {x[0] + x[1], x[0] - x[1]}; }

inline void butterfly(std::array<Complex, 3>& x) {
  const Complex sum = x[1] + x[2];
  const Complex even = x[0] - sum * 0.5;
  const Complex odd = times_minus_i(x[1] - x[2]) * (std::numbers::sqrt3 / 2);
  x = {x[0] + sum, even + odd, even - odd};
}

inline void butterfly(std::array<Complex, 4>& x) {
  const Complex even_sum = x[0] + x[2];
  const Complex even_difference = x[0] - x[2];
  const Complex odd_sum = x[1] + x[3];
  const Complex odd_difference = times_minus_i(x[1] - x[3]);
  x = {even_sum + odd_sum, even_difference + odd_difference, even_sum - odd_sum,
       even_difference - odd_difference};
}

inline void butterfly(std::array<Complex, 5>& x) {
  constexpr double kCos72 = (std::numbers::phi - 1) / 2;
  constexpr double kCos144 = -std::numbers::phi / 2;
  constexpr double kSin72 = 0.95105651629515357212;
  constexpr double kSin144 = 0.58778525229247312917;
  const Complex outer_sum = x[1] + x[4];
  const Complex inner_sum = x[2] + x[3];
  const Complex outer = times_minus_i(x[1] - x[4]);
  const Complex inner = times_minus_i(x[2] - x[3]);
  const Complex even1 = x[0] + outer_sum * kCos72 + inner_sum * kCos144;
  const Complex even2 = x[0] + outer_sum * kCos144 + inner_sum * kCos72;
  const Complex odd1 = outer * kSin72 + inner * kSin144;
  const Complex odd2 = outer * kSin144 - inner * kSin72;
  x = {x[0] + outer_sum + inner_sum, even1 + odd1, even2 + odd2, even2 - odd2, even1 - odd1};
}

// One step of Stockham's method, which needs no reordering: `done` interleaved transforms each
// become kRadix shorter ones.
template <std::size_t kRadix>
void stockham_pass(const Complex* from, Complex* to, const std::vector<Complex>& roots,
                   std::size_t done) {
  const std::size_t part = roots.size() / kRadix;
  for (std::size_t start = 0; start < part; start += done) {
    std::array<Complex, kRadix> twiddles;
    for (std::size_t k = 1; k < kRadix; ++k) twiddles[k] = roots[start * k];
    for (std::size_t i = 0; i < done; ++i) {
      std::array<Complex, kRadix> x;
#pragma GCC unroll 5
      for (std::size_t k = 0; k < kRadix; ++k) x[k] = from[start + k * part + i];
      butterfly(x);
      to[start * kRadix + i] = x[0];
#pragma GCC unroll 5
      for (std::size_t k = 1; k < kRadix; ++k) {
        to[start * kRadix + k * done + i] = times(x[k], twiddles[k]);
      }
    }
  }
}

}  // namespace

std::vector<Complex> roots_of_unity(std::size_t size, std::size_t count) {
  // A coarse root times a fine one is as accurate as needed, and spares most of the sines.
  constexpr std::size_t kFine = 1024;
  std::vector<Complex> roots(count);
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t fine = k % kFine;
    roots[k] = k < kFine || fine == 0 ? root(k, size) : times(roots[k - fine], roots[fine]);
  }
  return roots;
}

bool is_smooth(std::size_t size) {
  for (const std::size_t prime : {2, 3, 5}) {
    while (size % prime == 0) size /= prime;
  }
  return size == 1;
}

FourierTransform::FourierTransform(std::size_t size) {
  std::size_t padded = is_smooth(size) ? size : 2 * size - 1;
  while (!is_smooth(padded)) ++padded;
  roots_ = roots_of_unity(padded, padded);
  scratch_.resize(padded);
  if (padded == size) return;
  filter_.resize(padded);
  for (std::size_t k = 0; k < size; ++k) {
    chirp_.push_back(root(k * k % (2 * size), 2 * size));
    filter_[k] = filter_[(padded - k) % padded] =
        conjugate(chirp_[k]) / static_cast<double>(padded);
  }
  apply_smooth(filter_);
}

void FourierTransform::apply(std::vector<Complex>& values) {
  if (chirp_.empty()) return apply_smooth(values);
  std::ranges::transform(values, chirp_, values.begin(), times);
  values.resize(filter_.size());
  apply_smooth(values);
  // The inverse transform is the forward one between two conjugations.
  for (std::size_t k = 0; k < values.size(); ++k)
    values[k] = conjugate(times(values[k], filter_[k]));
  apply_smooth(values);
  values.resize(chirp_.size());
  for (std::size_t k = 0; k < values.size(); ++k)
    values[k] = times(conjugate(values[k]), chirp_[k]);
}

void FourierTransform::apply_smooth(std::vector<Complex>& values) {
  std::size_t done = 1;
  const auto passes = [&](std::size_t radix, auto pass) {
    for (; roots_.size() / done % radix == 0; done *= radix) {
      pass(values.data(), scratch_.data(), roots_, done);
      values.swap(scratch_);
    }
  };
  passes(4, stockham_pass<4>);
  passes(5, stockham_pass<5>);
  passes(3, stockham_pass<3>);
  passes(2, stockham_pass<2>);
}

}  // namespace rngaudit::battery::nist
