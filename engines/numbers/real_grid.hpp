#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engines/domain.hpp"
#include "engines/source_options.hpp"

namespace rngaudit::engines {

// Cuts an interval of reals into steps that a sound source hits equally often.
struct RealGrid {
  double low = 0;
  double high = 1;
  double scale = 10;  // Steps in a unit.
  double shift = 0;   // Near 1/2 where values were rounded to the steps, 0 where they are cut.
  std::uint64_t steps = 10;
  bool through_float = false;  // The values are floats, printed in decimal.
  // A short cut: in digits * 10^printed_exponent, the digits are the offset.
  std::optional<int> printed_exponent;
  std::string note;  // What was inferred, for the user.

  Domain domain() const { return Domain::of_reals(steps); }

  bool holds(double value) const { return value >= low && value <= high; }

  // Requires holds(value). Rounding leaves half a step at each end, and the two make step 0.
  std::uint64_t offset(double value) const {
    if (through_float) value = static_cast<float>(value);
    const auto step = static_cast<std::int64_t>((value - low) * scale + shift);
    return static_cast<std::uint64_t>(step) < steps ? step : 0;
  }

  // The end of a message about a value that it does not hold, starting with the value.
  std::string refusal(double value) const;
};

// The finest grid that is safe for reals like these, on [0, 1] or the options' range. It depends on
// the values alone, not on how they were written. Values outside the interval are passed over.
// Throws Error for options that do not suit reals.
RealGrid infer_real_grid(std::vector<double> sample, const SourceOptions& options);

}  // namespace rngaudit::engines
