#pragma once

// What printing in decimal does to a real.
namespace rngaudit::engines {

struct Interval {
  double low = 0;
  double high = 0;
};

// The powers of ten of a number's first and last digit, in the shortest text that gives it back.
struct DigitPlaces {
  int first = 0;
  int last = 0;

  int count() const { return first - last + 1; }
};

DigitPlaces digit_places(double x, bool as_float);

// Correctly rounded, unlike std::pow, so that it equals a number that was read as "1e-5".
double power_of_ten(int exponent);

// The distances from a decimal to its neighbours; 0 where it is not rounded.
struct DecimalSteps {
  double down = 0;
  double up = 0;
};

// The reals whose nearest float is printed as the decimal `size`. Requires steps above 0.
Interval through_floats(double size, const DecimalSteps& steps);

}  // namespace rngaudit::engines
