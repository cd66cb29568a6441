#include "engines/numbers/printing.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

namespace rngaudit::engines {
namespace {

// Every decimal of this many significant digits survives being a double.
constexpr int kSafeDigits = 15;

// Up to here they are exact.
constexpr auto kExactTens = [] {
  std::array<double, 23> tens{1};
  for (std::size_t i = 1; i < tens.size(); ++i) tens[i] = 10 * tens[i - 1];
  return tens;
}();

int whole_digits_of(double magnitude) { return static_cast<int>(std::ceil(std::log10(magnitude))); }

int most_decimals(double magnitude) {
  return std::min<int>(kSafeDigits - whole_digits_of(magnitude), kExactTens.size() - 1);
}

// The fewest decimals that print `value` exactly, from `least` on; above `most` if none do.
int decimals_of(double value, int least, int most) {
  for (; least <= most; ++least) {
    const double power = kExactTens[std::abs(least)];
    const double rounded =
        least < 0 ? std::rint(value / power) * power : std::rint(value * power) / power;
    if (rounded == value) break;
  }
  return least;
}

// Reals below 1,000 are never rounded to tens.
int least_decimals(double magnitude) { return std::min(0, 3 - whole_digits_of(magnitude)); }

}  // namespace

double Printing::step() const { return std::pow(10.0, -decimals); }

double Printing::step_at(double size) const {
  if (size >= top_decade) return step();
  return size > 0 ? step() * std::pow(10.0, std::floor(std::log10(size / top_decade))) : 0;
}

// Formats such as %g give small values more decimals, so the top decade decides, or the next if
// the range barely reaches into it.
std::optional<Printing> infer_printing(std::span<const double> sample, double magnitude) {
  constexpr std::ptrdiff_t kFewestInDecade = 16;
  const int most = most_decimals(magnitude);
  const auto count_from = [&](double size) {
    return std::ranges::count_if(sample, [&](double value) { return std::abs(value) >= size; });
  };
  double decade = std::pow(10.0, whole_digits_of(magnitude) - 1);
  if (count_from(decade) < kFewestInDecade) decade /= 10;
  if (count_from(decade) < kFewestInDecade) decade = 0;
  int in_decade = least_decimals(magnitude);
  int in_all = in_decade;
  for (const double value : sample) {
    in_all = decimals_of(value, in_all, most);
    if (std::abs(value) >= decade) in_decade = decimals_of(value, in_decade, most);
  }
  if (in_decade > most) return {};
  return Printing{in_decade, in_all > in_decade ? decade : 0};
}

double float_spacing(double size) {
  return std::ldexp(1.0, std::ilogb(std::nextafter(size, 0.0)) - 23);
}

bool are_floats(std::span<const double> sample, bool are_printed, double magnitude) {
  if (!are_printed) {
    return std::ranges::all_of(sample, [](double x) { return static_cast<float>(x) == x; });
  }
  const int least = least_decimals(magnitude);
  const int most = most_decimals(magnitude);
  const double smallest = magnitude / (magnitude == 1 ? 2 : 16);
  // A decimal that is no float lies so near one with a chance of step / spacing.
  constexpr double kSureOdds = 0x1p32;
  double odds = 1;
  for (const double value : sample) {
    if (std::abs(value) < smallest) continue;
    const int own = decimals_of(value, least, most);
    if (own > most) continue;
    const double step = own < 0 ? kExactTens[-own] : 1 / kExactTens[own];
    // The first test is cheap, and spares most values the second.
    if (step > std::abs(value) * 0x1p-24) continue;
    const double spacing = float_spacing(std::abs(value));
    if (step > spacing / 2) continue;
    if (std::abs(value - static_cast<float>(value)) > 0.501 * step + std::abs(value) * 0x1p-52)
      return false;
    odds = std::min(kSureOdds, odds * spacing / step);
  }
  return odds >= kSureOdds;
}

// A printed value is likelier if it stands for one float more than its neighbours do. That shows as
// a wave with the floats' spacing, whose sign can differ from one power of two to the next.
bool shows_float_wave(std::span<const double> sample, const Printing& printing, double magnitude) {
  for (int halvings = 0; halvings < 3; ++halvings) {
    const double spacing = std::ldexp(float_spacing(magnitude), -halvings);
    if (printing.step() > 128 * spacing || printing.step() < spacing / 16) continue;
    // The wave is a triangle from -1 to 1. Even chances give it a mean near 0 and a variance near
    // 1/3, unless the printed values fall on a few places of it only.
    if (std::fmod(printing.step() / spacing * 64, 1) == 0) continue;
    const double least = std::max(spacing * 0x1p23, printing.top_decade);
    const double scale = 1 / spacing;
    double sum = 0;
    double count = 0;
    for (const double value : sample) {
      const double position = std::abs(value) * scale;
      const double phase = position - static_cast<double>(static_cast<std::int64_t>(position));
      const double weight = std::abs(value) >= least && position < 0x1p24 ? 1 : 0;
      sum += weight * (std::abs(4 * phase - 2) - 1);
      count += weight;
    }
    if (std::abs(sum) > 4.5 * std::sqrt(count / 3)) return true;
  }
  return false;
}

}  // namespace rngaudit::engines
