#include "engines/numbers/real_grid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>
#include <span>

#include "engines/declared_domain.hpp"
#include "engines/numbers/real_lattice.hpp"
#include "support/error.hpp"

namespace rngaudit::engines {
namespace {

using RealSample = std::span<const double>;

// Every decimal of this many significant digits survives being a double.
constexpr int kSafeDigits = 15;
// Enough values to show any property that all of them share.
constexpr std::size_t kTellingValues = 32768;

// The fewest decimals that print `value` exactly, from `least` on; `most` + 1 if none do.
int decimals_of(double value, int least, int most) {
  double power = 1;
  for (int decimals = 0; decimals <= most; ++decimals, power *= 10) {
    if (decimals >= least && std::rint(value * power) / power == value) return decimals;
  }
  return most + 1;
}

// The decimals that the values were rounded to. Formats such as %g give small values more of them,
// so the top decade decides.
std::optional<int> common_decimals(RealSample sample, double magnitude) {
  constexpr std::size_t kFewestInDecade = 16;
  const int whole_digits = static_cast<int>(std::ceil(std::log10(magnitude)));
  const int most = kSafeDigits - whole_digits;
  const double decade = std::pow(10.0, whole_digits - 1);
  int in_decade = 0;
  int in_all = 0;
  std::size_t count = 0;
  for (const double value : sample) {
    in_all = decimals_of(value, in_all, most);
    if (std::abs(value) < decade) continue;
    in_decade = decimals_of(value, in_decade, most);
    ++count;
  }
  const int decimals = count >= kFewestInDecade ? in_decade : in_all;
  if (decimals > most) return {};
  return decimals;
}

// Whether the values are floats, exactly or as printed with eight decimals or more.
bool are_floats(RealSample sample, std::optional<int> decimals) {
  if (!decimals) {
    return std::ranges::all_of(sample, [](double x) { return static_cast<float>(x) == x; });
  }
  std::size_t telling = 0;
  for (const double value : sample) {
    const int own = value >= 0.5 ? decimals_of(value, 0, kSafeDigits) : 0;
    if (own < 8) continue;
    if (std::abs(value - static_cast<float>(value)) > 0.501 * std::pow(10.0, -own)) return false;
    ++telling;
  }
  return telling >= 16;
}

// Six or seven decimals share 2^24 floats unevenly. That shows as a wave of frequency 2^24.
bool shows_float_wave(RealSample sample) {
  double sum = 0;
  for (const double value : sample) {
    // Under %g the smaller values have more decimals, and their wave can cancel this one.
    if (value < 0.1) continue;
    const double position = value * 0x1p24;
    const double phase = position - static_cast<double>(static_cast<std::int64_t>(position));
    sum += std::cos(static_cast<float>(2 * std::numbers::pi * phase));
  }
  return std::abs(sum) > 5 * std::sqrt(static_cast<double>(sample.size()) / 2);
}

std::uint64_t printed_steps(const RealGrid& grid, std::optional<int> decimals) {
  if (!decimals) return 0;
  return static_cast<std::uint64_t>((grid.high - grid.low) * std::pow(10.0, *decimals));
}

void set_steps(RealGrid& grid, double steps, double shift) {
  grid.steps = static_cast<std::uint64_t>(steps);
  grid.scale = steps / (grid.high - grid.low);
  grid.shift = shift;
  grid.printed_exponent.reset();
}

void use_lattice(RealGrid& grid, const RealLattice& lattice, RealSample fractions) {
  set_steps(grid, static_cast<double>(lattice.denominator), lattice.centred ? 0 : 0.5);
  // As with rand() / RAND_MAX, 1 may be a value like any other.
  const bool has_one = std::ranges::max(fractions) == 1;
  if (!lattice.centred && (has_one || std::has_single_bit(lattice.denominator + 1))) {
    // A lone 1 among large powers of two comes from rounding.
    if (!std::has_single_bit(lattice.denominator) || lattice.denominator < 1024) ++grid.steps;
  }
}

// For values in [0, 1] that carry all `precision` bits of their type.
void use_binary_steps(RealGrid& grid, RealSample sample, int precision, double tolerance) {
  std::uint64_t any = 0;
  std::uint64_t all = UINT64_MAX;
  const double scale = std::ldexp(1.0, precision);
  for (double value : sample) {
    if (grid.through_float) value = static_cast<float>(value);
    const double position = std::rint(value * scale);
    if (std::abs(value * scale - position) > tolerance * scale) {
      // They were rounded from something finer, with ties to even, which biases the last bit.
      return set_steps(grid, scale / 2, 0);
    }
    any |= static_cast<std::uint64_t>(position);
    all &= static_cast<std::uint64_t>(position);
  }
  if (tolerance > 0) return set_steps(grid, scale, 0.5);
  // A last bit that is always 1 is the half step that keeps values away from 0.
  int unused = std::min(std::countr_zero(any), precision - 2);
  if (sample.size() >= 32 && (all >> unused & 1) != 0) ++unused;
  set_steps(grid, std::ldexp(scale, -unused), 0);
}

void use_decimal_steps(RealGrid& grid, int decimals) {
  // Finer values that end in 5 must all round one way, whatever error they carry as doubles.
  set_steps(grid, static_cast<double>(printed_steps(grid, decimals)), 0.5 + 0x1p-12);
}

void choose_unit_steps(RealGrid& grid, RealSample whole_sample) {
  const RealSample sample = whole_sample.first(std::min(whole_sample.size(), kTellingValues));
  const auto decimals = common_decimals(sample, 1);
  const double rounding = decimals ? 0.5 * std::pow(10.0, -*decimals) : 0;
  const bool floats = are_floats(sample, decimals);
  const auto lattice = find_real_lattice(sample, rounding + (floats ? 0x1p-25 : 0) + 0x1p-52,
                                         printed_steps(grid, decimals));
  if (lattice) return use_lattice(grid, *lattice, sample);
  if (floats) {
    grid.through_float = true;
    // Finding the nearest float can double the error of printing.
    return use_binary_steps(grid, sample, 24, 2 * rounding);
  }
  if (!decimals) return use_binary_steps(grid, sample, 53, 0);
  int kept = std::max(*decimals, 1);
  if ((kept == 6 || kept == 7) && shows_float_wave(whole_sample)) kept = 5;
  use_decimal_steps(grid, kept);
  grid.printed_exponent = -kept;
}

// Scaling to an interval rounds again, so little can be assumed of the last bits.
void choose_scaled_steps(RealGrid& grid, RealSample sample) {
  sample = sample.first(std::min(sample.size(), kTellingValues));
  const double magnitude = std::max(std::abs(grid.low), std::abs(grid.high));
  const double width = grid.high - grid.low;
  const auto decimals = common_decimals(sample, magnitude);
  const double precision = !decimals && are_floats(sample, {}) ? 0x1p-23 : 0x1p-51;
  const double error = magnitude * precision / width;
  std::vector<double> fractions;
  for (const double value : sample) fractions.push_back((value - grid.low) / width);
  const double rounding = decimals ? 0.5 * std::pow(10.0, -*decimals) / width : 0;
  if (const auto lattice =
          find_real_lattice(fractions, rounding + error, printed_steps(grid, decimals))) {
    return use_lattice(grid, *lattice, fractions);
  }
  constexpr double kRoomForError = 1024;
  if (decimals && rounding > kRoomForError * error) {
    return use_decimal_steps(grid, std::max(*decimals, width < 2 ? 1 : 0));
  }
  set_steps(grid, std::max(2.0, std::exp2(std::floor(-std::log2(kRoomForError * error)))), 0);
}

void state_bits(RealGrid& grid, int bits) {
  if (bits > 53) throw Error("--bits cannot exceed 53 for reals, which are read as doubles.");
  const double steps = std::ldexp(1.0, bits);
  set_steps(grid, steps, steps <= grid.scale ? grid.shift * steps / grid.scale : 0);
}

}  // namespace

std::string RealGrid::refusal(double value) const {
  if (!std::isfinite(value)) return fmt::format("{}, which is not a finite number.", value);
  return fmt::format(
      "{}, which lies outside [{}, {}]. State the distribution with --dist, or the interval of "
      "uniform values with --range LO..HI.",
      value, low, high);
}

RealGrid infer_real_grid(std::vector<double> sample, const SourceOptions& options) {
  RealGrid grid;
  if (const auto declared = declared_domain(options); options.range) {
    grid.low = static_cast<double>(declared->low);
    grid.high = static_cast<double>(declared->low + declared->max);
    if (std::max(-grid.low, grid.high) > 0x1p53) {
      throw Error("--range cannot reach beyond 2^53 for reals, which are read as doubles.");
    }
  }
  std::erase_if(sample, [&](double value) { return !grid.holds(value); });
  const bool unit = grid.low == 0 && grid.high == 1;
  (unit ? choose_unit_steps : choose_scaled_steps)(grid, sample);
  if (options.bits) state_bits(grid, *options.bits);

  grid.note = unit ? "The values are tested as "
                   : fmt::format("The values are scaled from [{}, {}] to ", grid.low, grid.high);
  grid.note += describe(grid.domain());
  grid.note += options.bits || !unit
                   ? "."
                   : ", a resolution inferred from them. If the generator should give a finer one, "
                     "that flaw cannot be seen: state it with --bits.";
  return grid;
}

}  // namespace rngaudit::engines
