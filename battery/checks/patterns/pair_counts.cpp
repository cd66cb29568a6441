#include "battery/checks/patterns/pair_counts.hpp"

#include <cmath>

#include "battery/kernels/bit_counts.hpp"
#include "battery/stats/distributions.hpp"

namespace rngaudit::battery {

PairCounts::PairCounts(int bits, int lag) : bits_(bits), lag_(lag) {
  // Eight first bits at a time, so that their rows stay in the nearest cache.
  for (int group = 0; group < bits; group += 8) {
    for (int second = 0; second < bits; ++second) {
      for (int first = group; first < std::min(group + 8, bits); ++first) {
        // Rows wrap around, and a bit against itself would close a cycle of dependent coins.
        if (lag == 0 ? first < second : first != second) pairs_.emplace_back(first, second);
      }
    }
  }
  differences_.resize(pairs_.size());
}

void PairCounts::add(const BitPlanes& planes) {
  for (std::size_t pair = 0; pair < pairs_.size(); ++pair) {
    const auto [first, second] = pairs_[pair];
    differences_[pair] +=
        hamming_distance(planes.row(first), planes.row(second) + lag_, planes.columns());
  }
  trials_ += 64 * planes.columns();
}

PairCounts::Worst PairCounts::worst() const {
  WorstCoin coin = worst_coin(differences_, trials_);
  coin.log_p = log_worst_of(static_cast<double>(pairs_.size()), coin.log_p);
  return {pairs_[coin.index].first, pairs_[coin.index].second, coin};
}

std::vector<double> PairCounts::square_of_z() const {
  std::vector<double> square(bits_ * bits_);
  for (std::size_t pair = 0; pair < pairs_.size(); ++pair) {
    const auto [first, second] = pairs_[pair];
    const double z = std::round(-100 * binomial_z(trials_, 0.5, differences_[pair])) / 100;
    square[first * bits_ + second] = square[second * bits_ + first] = z;
  }
  return square;
}

}  // namespace rngaudit::battery
