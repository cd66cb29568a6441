#pragma once

#include <optional>
#include <span>

// What a sample of reals shows of how they were stored and printed.
namespace rngaudit::engines {

// Rounding to decimals.
struct Printing {
  int decimals = 0;  // Of the greatest values; below 0 if they are rounded to tens or more.
  // Under %g and %e, values below this power of ten have more decimals. 0 for fixed notation.
  double top_decade = 0;

  double step() const;
  // The distance between printed values of this size.
  double step_at(double size) const;
};

// Absent if the values need more than 15 digits. None of them is greater than `magnitude`.
std::optional<Printing> infer_printing(std::span<const double> sample, double magnitude);

// The distance between the floats just below `size`.
double float_spacing(double size);

// Whether the values are floats, exactly or printed with digits enough to show it.
bool are_floats(std::span<const double> sample, bool are_printed, double magnitude);

// Whether the values are floats whose printed digits are too few to show it, and yet so many that
// they share the floats unevenly.
bool shows_float_wave(std::span<const double> sample, const Printing& printing, double magnitude);

}  // namespace rngaudit::engines
