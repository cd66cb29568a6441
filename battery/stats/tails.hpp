#pragma once

#include <algorithm>
#include <optional>

namespace rngaudit::battery {

// How surprising a statistic S = s is for a perfect source, as natural logarithms so that
// p = 1e-5000 is still a number. Both tails include s itself, so each is a valid p-value also when
// S is discrete.
struct Tails {
  double log_right = 0;            // ln P(S >= s)
  std::optional<double> log_left;  // ln P(S <= s); absent when only large values are suspicious.

  double log_smaller() const { return std::min(log_right, log_left.value_or(0)); }
  int count() const { return log_left ? 2 : 1; }
  bool is_low() const { return log_left && *log_left < log_right; }
};

}  // namespace rngaudit::battery
