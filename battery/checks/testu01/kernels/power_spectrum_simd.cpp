#include <cmath>
#include <numbers>

#include "battery/checks/testu01/kernels/power_spectrum.hpp"
#include "battery/checks/testu01/kernels/targets.hpp"
#include "support/bit_order.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "battery/checks/testu01/kernels/power_spectrum_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngaudit::battery::testu01::HWY_NAMESPACE {
namespace {

// Eight lanes on every target, so that all of them round alike.
using Reals = float __attribute__((vector_size(32), may_alias));
using Naturals = std::uint32_t __attribute__((vector_size(32)));

struct Point {
  Reals re, im;
};

HWY_INLINE void set_turned(Point& to, const Reals& re, const Reals& im, const float* root) {
  to.re = re * root[0] - im * root[1];
  to.im = re * root[1] + im * root[0];
}

// Two steps of decimation in frequency, on points `quarter` apart.
template <bool kTurns>
HWY_INLINE void butterfly(Point* x, std::size_t quarter, const float* roots, std::size_t turn) {
  Point &a = x[0], &b = x[quarter], &c = x[2 * quarter], &d = x[3 * quarter];
  const Reals even_re = a.re + c.re, even_im = a.im + c.im;
  const Reals odd_re = b.re + d.re, odd_im = b.im + d.im;
  const Reals near_re = a.re - c.re, near_im = a.im - c.im;
  const Reals far_re = b.im - d.im, far_im = d.re - b.re;
  a = {even_re + odd_re, even_im + odd_im};
  if constexpr (kTurns) {
    set_turned(b, even_re - odd_re, even_im - odd_im, roots + 4 * turn);
    set_turned(c, near_re + far_re, near_im + far_im, roots + 2 * turn);
    set_turned(d, near_re - far_re, near_im - far_im, roots + 6 * turn);
  } else {
    b = {even_re - odd_re, even_im - odd_im};
    c = {near_re + far_re, near_im + far_im};
    d = {near_re - far_re, near_im - far_im};
  }
}

HWY_INLINE void add_power(const Point* x, std::size_t size, double* sums) {
  for (std::size_t i = 0; i < size; ++i) {
    const Reals p = x[i].re * x[i].re + x[i].im * x[i].im;
    sums[i] += ((p[0] + p[4]) + (p[2] + p[6])) + ((p[1] + p[5]) + (p[3] + p[7]));
  }
}

// Depth first, so that each part is finished while it is in the cache.
void transform(Point* x, std::size_t size, const float* roots, std::size_t stride, double* sums) {
  const std::size_t quarter = size / 4;
  for (std::size_t i = 0; i < quarter; ++i) butterfly<true>(x + i, quarter, roots, i * stride);
  for (std::size_t part = 0; part < size; part += quarter) {
    Point* const y = x + part;
    if (quarter > 4) {
      transform(y, quarter, roots, 4 * stride, sums + part);
    } else if (quarter == 4) {
      butterfly<false>(y, 1, roots, 0);
      add_power(y, 4, sums + part);
    } else {
      const Point first = y[0];
      y[0] = {first.re + y[1].re, first.im + y[1].im};
      y[1] = {first.re - y[1].re, first.im - y[1].im};
      add_power(y, 2, sums + part);
    }
  }
}

void AddSpectra(const PackedBits& bits, std::size_t pitch, std::size_t count, std::size_t length,
                float* room, const float* roots, double* sums) {
  auto* const points = reinterpret_cast<Point*>(room);
  for (std::size_t first = 0; first < length; first += 32) {
    // A float's sign is its highest bit. Flipping all signs changes no power.
    Naturals signs[2] = {}, ones[2] = {};
    for (std::size_t i = 0; i < count; ++i) {
      signs[i / 8][i % 8] = static_cast<std::uint32_t>(bits.at(i * pitch + first) >> 32);
      ones[i / 8][i % 8] = 0x3f800000;
    }
    for (std::size_t at = first; at < first + 32; ++at, signs[0] <<= 1, signs[1] <<= 1) {
      points[at] = {reinterpret_cast<Reals>((signs[0] & 1U << 31) | ones[0]),
                    reinterpret_cast<Reals>((signs[1] & 1U << 31) | ones[1])};
    }
  }
  transform(points, length, roots, 1, sums);
}

}  // namespace
}  // namespace rngaudit::battery::testu01::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngaudit::battery::testu01 {

HWY_EXPORT(AddSpectra);

PowerSpectrum::PowerSpectrum(int log2_length)
    : log2_length_(log2_length),
      points_(kTogether << log2_length),
      sums_(std::size_t{1} << log2_length) {
  for (std::size_t k = 0; k < sums_.size(); ++k) {
    const double angle = std::ldexp(-2 * std::numbers::pi * static_cast<double>(k), -log2_length);
    roots_.push_back(static_cast<float>(std::cos(angle)));
    roots_.push_back(static_cast<float>(std::sin(angle)));
  }
}

void PowerSpectrum::add(const PackedBits& bits, std::size_t pitch, std::size_t count) {
  HWY_DYNAMIC_DISPATCH(AddSpectra)
  (bits, pitch, count, sums_.size(), points_.data(), roots_.data(), sums_.data());
}

// If Z = A + iB for real sequences a and b, then |A(k)|^2 + |B(k)|^2 is the mean of |Z(k)|^2 and
// |Z(-k)|^2.
double PowerSpectrum::power(std::size_t frequency) const {
  const auto at = [&](std::size_t k) { return sums_[reverse_bits(k) >> (64 - log2_length_)]; };
  return (at(frequency) + at(sums_.size() - frequency)) / 2;
}

}  // namespace rngaudit::battery::testu01
#endif
