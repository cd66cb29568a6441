#include "engines/numbers/real_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <optional>
#include <span>

#include "engines/declared_domain.hpp"
#include "engines/note_kinds.hpp"
#include "engines/numbers/real_lattice.hpp"
#include "support/error.hpp"

namespace rngaudit::engines {
namespace {

using RealSample = std::span<const double>;

// Enough values to show any property that all of them share.
constexpr std::size_t kTellingValues = 32768;
// Steps that each hold so many of a source's values are even enough for any run.
constexpr double kPointsInStep = 150;
// Likewise if a step is so many times as wide as the error of a value.
constexpr double kRoomForError = 1024;
// A source with fewer values would be left with too few such steps.
constexpr std::uint64_t kLeastFineDivisor = (1 << 18) - 1;

double width_of(const RealGrid& grid) { return grid.high - grid.low; }
double magnitude_of(const RealGrid& grid) {
  return std::max(std::abs(grid.low), std::abs(grid.high));
}

// 0 unless both ends of the interval are printed exactly.
std::uint64_t printed_steps(const RealGrid& grid, const std::optional<Printing>& printing) {
  if (!printing) return 0;
  const double power = std::pow(10.0, printing->decimals);
  const auto is_printed = [&](double end) {
    return std::abs(end * power - std::rint(end * power)) <= std::abs(end * power) * 0x1p-51;
  };
  if (!is_printed(grid.low) || !is_printed(grid.high)) return 0;
  return static_cast<std::uint64_t>(std::rint(grid.high * power) - std::rint(grid.low * power));
}

void set_steps(RealGrid& grid, double steps, double shift) {
  grid.steps = static_cast<std::uint64_t>(steps);
  grid.scale = steps / width_of(grid);
  grid.shift = shift;
  grid.printed_exponent.reset();
  grid.ends.reset();
}

// Settles the ends of a grid whose values are rounded to its steps, from how often they occur.
void choose_ends(RealGrid& grid, RealSample sample, bool is_closed) {
  constexpr double kSureLogOdds = 7;
  const auto divisor = static_cast<double>(grid.steps);
  double lows = 0;
  double highs = 0;
  for (const double value : sample) {
    const double position = (value - grid.low) * grid.scale + grid.shift;
    if (position < 1) ++lows;
    if (position >= divisor) ++highs;
  }
  const double each = (static_cast<double>(sample.size()) - lows - highs) / (divisor - 1);
  // The two counts add up to a Poisson variate, whose mean is `each` or twice that.
  const double log_odds_of_closed = (lows + highs) * std::numbers::ln2 - each;
  if (log_odds_of_closed > kSureLogOdds && 3 * std::min(lows, highs) > std::max(lows, highs)) {
    is_closed = true;
  } else if (log_odds_of_closed < -kSureLogOdds || (each > kSureLogOdds && lows * highs == 0)) {
    is_closed = false;
  }
  grid.ends = is_closed ? RealGrid::Ends::kClosed : RealGrid::Ends::kJoined;
  if (is_closed) ++grid.steps;
  if (lows + highs == 0 && each > 2 * kSureLogOdds && grid.steps > 2) {
    grid.ends = RealGrid::Ends::kOpen;
    grid.printed_exponent.reset();
    --grid.steps;
    --grid.shift;
  }
}

void use_lattice(RealGrid& grid, const RealLattice& lattice, RealSample sample) {
  set_steps(grid, static_cast<double>(lattice.denominator), lattice.centred ? 0 : 0.5);
  if (lattice.centred) return;
  // As with rand() / RAND_MAX, 1 may be a value like any other. A lone 1 among large powers of two
  // comes from rounding.
  const bool has_one = (grid.high - std::ranges::max(sample)) * grid.scale < 0.5;
  choose_ends(grid, sample,
              (has_one || std::has_single_bit(lattice.denominator + 1)) &&
                  (!std::has_single_bit(lattice.denominator) || lattice.denominator < 1024));
}

// At most `most_steps`, which is a power of two. Without a divisor, the source is continuous.
void use_dither(RealGrid& grid, const Printing& printing, std::optional<std::uint64_t> divisor,
                double most_steps) {
  const std::uint64_t points = std::bit_ceil(divisor.value_or(std::uint64_t{1} << 48));
  const double coarse = std::exp2(std::floor(std::log2(width_of(grid) / printing.step() / 2)));
  set_steps(grid, std::max(2.0, std::min({most_steps, coarse, static_cast<double>(points)})), 0);
  grid.dither = {printing, static_cast<double>(divisor.value_or(points)), points};
}

std::optional<std::uint64_t> hidden_divisor(const RealGrid& grid, RealSample sample,
                                            const Printing& printing) {
  const std::uint64_t steps = printed_steps(grid, printing);
  const double scale = static_cast<double>(steps) / width_of(grid);
  std::vector<std::uint64_t> printed;
  printed.reserve(sample.size());
  for (const double value : sample) {
    if (std::abs(value) < printing.top_decade) continue;
    const double position = (value - grid.low) * scale + 0.5;
    const auto step = static_cast<std::int64_t>(position);
    if (step > 0 && static_cast<std::uint64_t>(step) < steps) printed.push_back(step);
  }
  return printed.empty() ? std::nullopt : find_hidden_divisor(printed, steps);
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
  set_steps(grid, static_cast<double>(printed_steps(grid, Printing{decimals})), 0.5 + 0x1p-12);
  if (grid.low == 0 && decimals > 0) grid.printed_exponent = -decimals;
}

// Returns how the values were printed, if the steps are the printed ones.
std::optional<Printing> choose_unit_steps(RealGrid& grid, RealSample whole_sample) {
  const RealSample sample = whole_sample.first(std::min(whole_sample.size(), kTellingValues));
  auto printing = infer_printing(sample, 1);
  const double rounding = printing ? printing->step() / 2 : 0;
  const bool floats = are_floats(sample, printing.has_value(), 1);
  std::vector<double> tolerances = {rounding + (floats ? 0x1p-25 : 0) + 0x1p-52};
  // Few digits do not show whether the values were floats; and one division errs by 2^-54 at most.
  if (printing && (floats || rounding > 0x1p-28)) tolerances.push_back(rounding + 0x1p-24);
  if (!floats && !printing) tolerances.push_back(0x1.2p-54);
  if (const auto lattice = find_real_lattice(sample, tolerances, printed_steps(grid, printing))) {
    use_lattice(grid, *lattice, whole_sample);
    return {};
  }
  if (floats || !printing) {
    grid.through_float = floats;
    // Finding the nearest float can double the error of printing.
    use_binary_steps(grid, sample, floats ? 24 : 53, 2 * rounding);
    return {};
  }
  printing->decimals = std::max(printing->decimals, 1);
  auto divisor = hidden_divisor(grid, whole_sample, *printing);
  if (!divisor && shows_float_wave(whole_sample, *printing, 1)) divisor = 1 << 24;
  if (!divisor) {
    use_decimal_steps(grid, printing->decimals);
    choose_ends(grid, whole_sample, false);
    return printing;
  }
  if (*divisor < kLeastFineDivisor) {
    use_dither(grid, *printing, divisor, 0x1p53);
  } else {
    use_decimal_steps(grid,
                      static_cast<int>(std::log10(static_cast<double>(*divisor) / kPointsInStep)));
  }
  return {};
}

// `error` is a part of the interval.
double steps_beyond_error(double error) {
  return std::max(2.0, std::exp2(std::floor(-std::log2(kRoomForError * error))));
}

std::vector<double> fractions_of(const RealGrid& grid, RealSample sample) {
  std::vector<double> fractions;
  for (const double value : sample) {
    fractions.push_back(((grid.through_float ? static_cast<float>(value) : value) - grid.low) /
                        width_of(grid));
  }
  return fractions;
}

// A float scaled by a power of two can keep every bit, as on -1..1.
bool use_exact_floats(RealGrid& grid, RealSample fractions) {
  const auto lattice = find_real_lattice(fractions, std::array{0x1p-50}, 0);
  if (!lattice || lattice->centred || !std::has_single_bit(lattice->denominator)) return false;
  const auto steps = static_cast<double>(lattice->denominator);
  const double floats_in_step = width_of(grid) / steps / float_spacing(magnitude_of(grid));
  if (floats_in_step < 1 || steps < 4096) return false;
  // Where every float is a step, rounding to even has biased the last bits.
  set_steps(grid, floats_in_step < 2 ? steps / 4 : steps, floats_in_step < 2 ? 0.125 : 0.5);
  return true;
}

// Scaling to an interval rounds again, so little can be assumed of the last bits.
void choose_scaled_steps(RealGrid& grid, RealSample whole_sample) {
  const RealSample sample = whole_sample.first(std::min(whole_sample.size(), kTellingValues));
  const double magnitude = magnitude_of(grid);
  const double width = width_of(grid);
  const double float_error = magnitude * 0x1p-23 / width;
  const double double_error = magnitude * 0x1p-51 / width;
  auto printing = infer_printing(sample, magnitude);
  while (printing && 2 * printing->step() > width) ++printing->decimals;
  const double rounding = printing ? printing->step() / 2 / width : 0;
  const std::uint64_t printed = printed_steps(grid, printing);
  const bool floats = are_floats(sample, printing.has_value(), magnitude);
  grid.through_float = floats;
  // Integers are exact as floats, so the end of a range needs slack only if it is none.
  if (static_cast<float>(grid.low) != grid.low || static_cast<float>(grid.high) != grid.high) {
    grid.slack = width * (2 * float_error + (printed == 0 ? rounding : 0));
  } else if (printed == 0) {
    grid.slack = width * rounding;
  }

  const std::vector<double> fractions = fractions_of(grid, sample);
  // In floats, the fraction, its product with the width and the sum are each rounded.
  const std::array tolerances = {rounding + double_error, rounding + float_error + 0x1.8p-24};
  const auto tried =
      floats ? std::span(tolerances).subspan(1, 1) : std::span(tolerances).first(printing ? 2 : 1);
  if (const auto lattice = find_real_lattice(fractions, tried, printed)) {
    return use_lattice(grid, *lattice, whole_sample);
  }
  if (floats && use_exact_floats(grid, fractions)) return;
  if (floats) return set_steps(grid, steps_beyond_error(float_error), 0);
  if (!printing || rounding <= kRoomForError * double_error) {
    return set_steps(grid, steps_beyond_error(double_error), 0);
  }
  const auto divisor = hidden_divisor(grid, whole_sample, *printing);
  if (divisor && *divisor < kLeastFineDivisor) return use_dither(grid, *printing, divisor, 0x1p53);
  // Without printed ends, no divisor is looked for, so a float's is allowed for.
  if (divisor || printed == 0 || shows_float_wave(whole_sample, *printing, magnitude)) {
    const double error = divisor > 1U << 25 ? 1 / static_cast<double>(*divisor) : float_error;
    return use_dither(grid, *printing, {}, steps_beyond_error(error));
  }
  use_decimal_steps(grid, printing->decimals);
  choose_ends(grid, whole_sample, false);
}

void state_bits(RealGrid& grid, int bits, const std::optional<Printing>& printing) {
  if (bits > 53) throw Error("--bits cannot exceed 53 for reals, which are read as doubles.");
  const double steps = std::ldexp(1.0, bits);
  if (grid.dither && steps > static_cast<double>(grid.dither->points)) grid.dither.reset();
  if (grid.dither) return set_steps(grid, std::min(steps, grid.scale), 0);
  // Few decimals do not fall evenly into powers of two.
  if (printing && 2 * steps <= grid.scale && kRoomForError * steps > grid.scale) {
    return use_dither(grid, *printing, {}, steps);
  }
  if (grid.ends == RealGrid::Ends::kOpen) ++grid.shift;
  // Divided by 2^bits - 1, the values already are the steps.
  if (static_cast<double>(grid.steps) == steps && grid.ends == RealGrid::Ends::kClosed)
    return grid.ends.reset();
  set_steps(grid, steps, steps <= grid.scale ? grid.shift * steps / grid.scale : 0);
}

void state_step(RealGrid& grid, double step, const SourceOptions& options) {
  const double divisor = std::rint(width_of(grid) / step);
  if (options.bits || divisor < 1 || divisor > 0x1p48 ||
      std::abs(width_of(grid) / step - divisor) > 0.25) {
    throw Error(disclosed(
        fmt::format("--step {} does not lead from {} to {} in up to 2^48 steps. Give the least and "
                    "the greatest value with --range.",
                    *options.step, grid.low, grid.high)));
  }
  set_steps(grid, divisor, 0.5);
  ++grid.steps;
  grid.slack = 0.499 * step;
}

bool is_unit_interval(const RealGrid& grid, const SourceOptions& options) {
  return grid.low == 0 && grid.high == 1 && !options.step;
}

}  // namespace

Text RealGrid::refusal(double value) const {
  if (!std::isfinite(value)) return say("{}, which is not a finite number.", value);
  return say(
      "{}, which lies outside [{}, {}]. State the distribution with --dist, or the interval of "
      "uniform values with --range LO..HI.",
      value, disclosed(low), disclosed(high));
}

std::uint64_t RealGrid::dithered_offset(double value) {
  const Printing& printing = dither->printing;
  const double size = std::abs(value);
  const double outward = printing.step_at(size * (1 + 1e-12));
  const double inward = printing.step_at(size * (1 - 1e-12));
  // A point halfway between two printed values goes to the one with an even last digit.
  const double tie = outward == 0 || std::fmod(std::rint(size / outward), 2) == 0 ? 1e-6 : -1e-6;
  const auto position = [&](double x) { return (x - low) / (high - low) * dither->divisor; };
  const auto top = static_cast<double>(dither->points - 1);
  const double first =
      std::clamp(std::ceil(position(value - (value < 0 ? outward : inward) / 2) - tie), 0.0, top);
  const double last = std::clamp(
      std::floor(position(value + (value < 0 ? inward : outward) / 2) + tie), first, top);
  // Multiplications and shifts that no generator is known to share.
  std::uint64_t word = ++dither->draws * 0x8cb92ba72f3d8dd7;
  for (int round = 0; round < 3; ++round) word = (word ^ word >> 29) * 0xa24baed4963ee407;
  const double point =
      first + std::floor(static_cast<double>(word >> 32) * 0x1p-32 * (last - first + 1));
  return static_cast<std::uint64_t>(point) / (dither->points / steps);
}

RealGrid infer_real_grid(std::vector<double> sample, const SourceOptions& options) {
  const RealRange range = declared_real_range(options);
  RealGrid grid{.low = range.low, .high = range.high};
  std::erase_if(sample, [&](double value) { return !grid.holds(value); });

  if (const auto step = declared_step(options)) {
    state_step(grid, *step, options);
  } else if (is_unit_interval(grid, options)) {
    const auto printing = choose_unit_steps(grid, sample);
    if (options.bits) state_bits(grid, *options.bits, printing);
  } else {
    choose_scaled_steps(grid, sample);
  }

  return grid;
}

void adopt_grid(const RealGrid& grid, const SourceOptions& options, SourceInfo& info) {
  info.domain = grid.domain();
  // For reals, --bits is a resolution and no range.
  options.range ? info.traits.declare(Trait::kRange) : info.traits.drop(Trait::kRange);
  options.bits || options.step ? info.traits.declare(Trait::kResolution)
                               : info.traits.infer(Trait::kResolution);

  const bool unit = is_unit_interval(grid, options);
  std::vector<NoteValue> values = {{"scaled", !unit},
                                   {"low", disclosed(grid.low)},
                                   {"high", disclosed(grid.high)},
                                   {"domain", disclosed(describe(info.domain))},
                                   {"inferred", unit && !options.bits}};
  if (grid.ends == RealGrid::Ends::kOpen) {
    values.emplace_back("open", true);
  } else if (grid.dither && grid.dither->points > kLeastFineDivisor) {
    values.emplace_back("uneven_digits", true);
  } else if (grid.dither) {
    values.emplace_back("divisor", disclosed(grid.dither->divisor));
  }
  info.notes.emplace_back(notes::kRealGrid, std::move(values));
}

}  // namespace rngaudit::engines
