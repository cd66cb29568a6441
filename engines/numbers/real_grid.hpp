#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engines/domain.hpp"
#include "engines/numbers/printing.hpp"
#include "engines/source.hpp"
#include "engines/source_options.hpp"
#include "support/text.hpp"

namespace rngaudit::engines {

// Cuts an interval of reals into steps that a sound source hits equally often.
struct RealGrid {
  // What becomes of the two ends of the interval, when the values are multiples of one step.
  enum class Ends {
    kJoined,  // They make step 0 together: each is half a step, or only one of them occurs.
    kClosed,  // Each is a step like the others.
    kOpen,    // Neither occurs.
  };

  // For printed values that do not fall evenly into any steps. Each stands for several of the
  // source's `points`, and one of those is drawn: the randomised probability integral transform.
  // A step holds several printed values, so the draw matters only at its edges.
  struct Dither {
    Printing printing;
    double divisor = 0;  // Point k is k / divisor of the way through the interval.
    std::uint64_t points = 0;
    std::uint64_t draws = 0;  // So far.
  };

  double low = 0;
  double high = 1;
  double slack = 0;   // How far rounding can take a value beyond an end.
  double scale = 10;  // Steps in a unit.
  double shift = 0;   // Near 1/2 where values were rounded to the steps, 0 where they are cut.
  std::uint64_t steps = 10;
  std::optional<Ends> ends;    // Absent unless it was inferred.
  bool through_float = false;  // The values are floats, printed in decimal.
  // A short cut: in digits * 10^printed_exponent, the digits are the offset.
  std::optional<int> printed_exponent;
  std::optional<Dither> dither;

  Domain domain() const { return Domain::of_reals(steps); }

  bool holds(double value) const { return value >= low - slack && value <= high + slack; }

  // Requires holds(value).
  std::uint64_t offset(double value) {
    if (dither) [[unlikely]]
      return dithered_offset(value);
    if (through_float) value = static_cast<float>(value);
    const auto step = static_cast<std::int64_t>((value - low) * scale + shift);
    return static_cast<std::uint64_t>(step) < steps ? step : 0;
  }

  // The end of a message about a value that it does not hold, starting with the value.
  Text refusal(double value) const;

 private:
  std::uint64_t dithered_offset(double value);
};

// The finest grid that is safe for reals like these, on [0, 1] or the options' range. It depends on
// the values alone, not on how they were written. Values outside the interval are passed over.
// Throws Error for options that do not suit reals.
RealGrid infer_real_grid(std::vector<double> sample, const SourceOptions& options);

// Gives `info` the domain, the traits and the note of a grid that was inferred with these options.
void adopt_grid(const RealGrid& grid, const SourceOptions& options, SourceInfo& info);

}  // namespace rngaudit::engines
