#include "battery/checks/nist/balance.hpp"

#include <algorithm>
#include <cmath>

namespace rngaudit::battery::nist {

Outcome Balance::outcome(double x, double degrees) const {
  std::vector<double> sums{squares_, contexts_, tosses_};
  return {x, chi_square_p(degrees, x), pooled(sums, 1), sums};
}

Tails Balance::pooled(std::span<const double> sums, double sequences) {
  const double squares = sums[0];
  const double contexts = sums[1];
  const double rarity = contexts / sums[2];
  // A context that overlaps itself is tossed again because of how it fell, which moves the mean.
  const double allowance = std::min(2 * sequences, 4 * contexts * rarity);
  const double step = 2 * std::sqrt(rarity);
  return {squares_tails(squares - allowance, contexts, step).log_right,
          squares_tails(squares + allowance, contexts, step).log_left};
}

Balance last_bit_balance(const std::vector<std::uint32_t>& counts) {
  Balance balance;
  for (std::size_t i = 0; i < counts.size(); i += 2) balance.add_context(counts[i], counts[i + 1]);
  return balance;
}

}  // namespace rngaudit::battery::nist
