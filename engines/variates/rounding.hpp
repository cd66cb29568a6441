#pragma once

#include <optional>
#include <span>
#include <string>

#include "engines/numbers/number.hpp"
#include "engines/variates/decimals.hpp"

namespace rngaudit::engines {

// How the reals of an input were rounded on their way here.
struct Rounding {
  bool floats = false;            // They were single precision at some time.
  std::optional<int> last_place;  // They are multiples of 10^this.
  std::optional<int> digits;      // They have at most this many significant digits.
  // A limit is in doubt while too few values were cut by it alone: 6.5 and 7.2 may have one
  // decimal, or two significant digits.
  bool doubts_last_place = false;
  bool doubts_digits = false;
  double log_odds_of_floats = 0;

  // Lets the next value of the input settle what the sample left open. True if that changes the
  // intervals. Requires a finite x.
  bool learn_from(double x);

  // The reals that end up as x, which must be finite. The last bits of a float or a double hold a
  // sampler's arithmetic errors, so neighbours that differ only there share one interval.
  Interval interval_of(double x) const;

  // "rounded to 4 decimals"; empty for doubles in full.
  std::string describe() const;
};

// The coarsest rounding that explains the sample. It goes by the values and not by how they are
// written, since printers drop trailing zeros, and add digits that mean nothing.
Rounding infer_rounding(std::span<const Number> sample);

// The rounding that the finest written digit of the sample shows.
Rounding written_rounding(std::span<const Number> sample);

}  // namespace rngaudit::engines
