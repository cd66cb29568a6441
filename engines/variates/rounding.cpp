#include "engines/variates/rounding.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <limits>
#include <vector>

namespace rngaudit {
namespace {

constexpr int kFloatNoiseBits = 4;
constexpr int kDoubleNoiseBits = 12;
// More digits than this say less than the bits that are kept of a double.
constexpr int kMostUsefulDigits = 13;

// The powers of ten of a number's first and last digit, in the shortest text that gives it back.
struct DigitPlaces {
  int first = 0;
  int last = 0;
};

template <class Real>
DigitPlaces digit_places(Real x) {
  std::array<char, 32> text{};
  char* const start = text.data();
  char* const end =
      std::to_chars(start, start + text.size(), std::abs(x), std::chars_format::scientific).ptr;
  const char* const mark = std::find(start, end, 'e');
  int first = 0;
  std::from_chars(mark + (mark[1] == '+' ? 2 : 1), end, first);
  return {first, first - std::max(0, static_cast<int>(mark - start) - 2)};
}

// Correctly rounded, unlike std::pow, so that it equals a number that was read as "1e-5".
double power_of_ten(int exponent) {
  constexpr int kReach = 400;
  static const std::vector<double> powers = [] {
    std::vector<double> table;
    for (int each = -kReach; each <= kReach; ++each) {
      table.push_back(to_double({.digits = 1, .exponent = each}));
    }
    return table;
  }();
  return powers[std::clamp(exponent, -kReach, kReach) + kReach];
}

bool fits_float(double x) { return std::abs(x) < std::numeric_limits<float>::max() / 2; }

// Whether each value is what a float prints as, and many are too precise for that to be chance.
bool were_floats(const std::vector<double>& values) {
  constexpr int kLeastWitnesses = 40;
  int witnesses = 0;
  for (const double x : values) {
    if (!fits_float(x)) return false;
    const auto nearest = static_cast<float>(x);
    const double step = power_of_ten(digit_places(x).last);
    if (std::abs(nearest - x) > 0.5 * step + 1e-15 * x) return false;
    if (2 * step < std::nextafter(nearest, INFINITY) - nearest) ++witnesses;
  }
  return witnesses >= kLeastWitnesses;
}

// The run of 2^noise_bits numbers that `size` is in. Round numbers are in the middle of theirs.
template <class Real, class Bits>
Interval binary_interval(Real size, int noise_bits) {
  const Bits half = Bits{1} << (noise_bits - 1);
  const Bits centre = (std::bit_cast<Bits>(size) + half) >> noise_bits << noise_bits;
  const auto edge_below = [](Bits first) {
    return double{std::bit_cast<Real>(first - 1)} / 2 + double{std::bit_cast<Real>(first)} / 2;
  };
  const double high = edge_below(centre + half);
  return {centre == 0 ? -high : edge_below(centre - half), high};
}

}  // namespace

Interval Rounding::interval_of(double x) const {
  const double size = std::min(std::abs(x), 1e300);
  const bool is_float = floats && fits_float(size);
  Interval interval =
      is_float ? binary_interval<float, std::uint32_t>(static_cast<float>(size), kFloatNoiseBits)
               : binary_interval<double, std::uint64_t>(size, kDoubleNoiseBits);
  double step_down = last_place ? power_of_ten(*last_place) : 0;
  double step_up = step_down;
  if (digits && size > 0) {
    // A power of ten has finer steps below it than above, and as a float it may fall just short.
    const double slack = size * (is_float ? 1e-7 : 1e-15);
    int first = static_cast<int>(std::floor(std::ilogb(size) * 0.30103));
    while (size + slack >= power_of_ten(first + 1)) ++first;
    const bool is_power = size - slack <= power_of_ten(first);
    step_up = std::max(step_up, power_of_ten(first + 1 - *digits));
    step_down = std::max(step_down, power_of_ten(first + (is_power ? 0 : 1) - *digits));
  }
  if (step_down > interval.high - interval.low)
    interval = {size - step_down / 2, size + step_up / 2};
  return x < 0 ? Interval{-interval.high, -interval.low} : interval;
}

std::string Rounding::describe() const {
  std::vector<std::string> limits;
  if (last_place) {
    limits.push_back(*last_place < -1 ? fmt::format("{} decimals", -*last_place)
                     : *last_place == 0
                         ? "whole numbers"
                         : fmt::format("multiples of {}", power_of_ten(*last_place)));
  }
  if (digits) limits.push_back(fmt::format("{} significant digits", *digits));
  if (floats) limits.emplace_back("single precision");
  return limits.empty() ? "" : fmt::format("rounded to {}", fmt::join(limits, " and "));
}

Rounding infer_rounding(std::span<const Number> sample) {
  std::vector<double> sizes;
  for (const Number& number : sample) {
    const double size = std::abs(to_double(number));
    if (size > 0 && std::isfinite(size)) sizes.push_back(size);
  }
  if (sizes.empty()) return written_rounding(sample);
  Rounding rounding{.floats = sample[0].form == Number::Form::kFloat || were_floats(sizes)};

  std::vector<DigitPlaces> places;
  int last = INT32_MAX, digits = 0;
  for (const double size : sizes) {
    places.push_back(rounding.floats ? digit_places(static_cast<float>(size)) : digit_places(size));
    last = std::min(last, places.back().last);
    digits = std::max(digits, places.back().first - places.back().last + 1);
  }
  // Each limit counts if it cut numbers shorter than the other would have. A power of ten shows
  // nothing, and the few smallest numbers may be short by chance.
  std::size_t cut_by_digits = 0, cut_by_last = 0;
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    const int end = places[i].first + 1 - digits;
    if (end > last && sizes[i] != power_of_ten(places[i].first)) ++cut_by_digits;
    if (end < last) ++cut_by_last;
  }
  const bool is_short = digits <= (rounding.floats ? 7 : kMostUsefulDigits);
  const std::size_t enough = 8 + (is_short ? 0 : sizes.size() / 20);
  if (is_short && cut_by_digits > 0) rounding.digits = digits;
  if (cut_by_last >= enough || (is_short && cut_by_digits == 0)) rounding.last_place = last;
  return rounding;
}

Rounding written_rounding(std::span<const Number> sample) {
  Rounding rounding;
  for (const Number& number : sample) {
    if (number.form == Number::Form::kFloat) rounding.floats = true;
    if (number.form != Number::Form::kDecimal) continue;
    rounding.last_place = std::min(rounding.last_place.value_or(INT32_MAX), number.exponent);
  }
  return rounding;
}

}  // namespace rngaudit
