#pragma once

#include <optional>
#include <span>
#include <vector>

#include "battery/checks/nist/outcome.hpp"

namespace rngaudit::battery::nist {

// What the verdict of the serial and entropy tests rests on. After any context the next bit is a
// fair coin, and this sums (heads - tails)^2 / tosses over the contexts. The standard's statistics
// divide by the expected tosses instead, so that one long run of equal bits can fail them.
class Balance {
 public:
  void add_context(double heads, double tails) {
    if (heads + tails == 0) return;
    squares_ += (heads - tails) * (heads - tails) / (heads + tails);
    tosses_ += heads + tails;
    ++contexts_;
  }

  // The standard's statistic `x`, with these tails.
  Outcome outcome(double x, double degrees) const;

  // For the totals of the outcomes' sums.
  static Tails pooled(std::span<const double> sums, double sequences);

 private:
  double squares_ = 0;
  double contexts_ = 0;
  double tosses_ = 0;
};

// The balance of the last bit of patterns with the given counts.
Balance last_bit_balance(const std::vector<std::uint32_t>& counts);

}  // namespace rngaudit::battery::nist
