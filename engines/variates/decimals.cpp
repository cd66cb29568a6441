#include "engines/variates/decimals.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <vector>

#include "engines/numbers/number.hpp"

namespace rngaudit::engines {
namespace {

template <class Real>
DigitPlaces shortest_places(Real x) {
  std::array<char, 32> text{};
  char* const start = text.data();
  char* const end =
      std::to_chars(start, start + text.size(), std::abs(x), std::chars_format::scientific).ptr;
  const char* const mark = std::find(start, end, 'e');
  int first = 0;
  std::from_chars(mark + (mark[1] == '+' ? 2 : 1), end, first);
  return {first, first - std::max(0, static_cast<int>(mark - start) - 2)};
}

}  // namespace

DigitPlaces digit_places(double x, bool as_float) {
  return as_float ? shortest_places(static_cast<float>(x)) : shortest_places(x);
}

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

Interval through_floats(double size, const DecimalSteps& steps) {
  const double count = std::round(size / steps.up);
  const bool takes_ties = std::fmod(count, 2) == 0;
  const auto snapped = [](double edge, bool tie_goes_up) {
    const auto nearest = static_cast<float>(edge);
    const bool is_tie = std::abs(nearest - edge) < 1e-14 * std::abs(edge);
    const bool is_above = is_tie ? tie_goes_up : nearest > edge;
    return (double{nearest} + std::nextafter(nearest, is_above ? -INFINITY : INFINITY)) / 2;
  };
  return {snapped(count * steps.up - steps.down / 2, takes_ties),
          snapped(count * steps.up + steps.up / 2, !takes_ties)};
}

}  // namespace rngaudit::engines
