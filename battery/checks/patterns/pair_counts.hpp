#pragma once

#include <tuple>
#include <vector>

#include "battery/checks/findings.hpp"
#include "battery/kernels/rearrange.hpp"

namespace rngaudit::battery {

// How often each bit of a word differs from each other bit of the word `lag` places on.
class PairCounts {
 public:
  // Requires 0 <= lag <= BitPlanes::kWrap.
  PairCounts(int bits, int lag);

  void add(const BitPlanes& planes);
  auto fields() { return std::tie(differences_, trials_); }

  std::uint64_t trials() const { return trials_; }
  static constexpr std::uint64_t kLeastTrials = 128;

  struct Worst {
    int first = 0;
    int second = 0;
    WorstCoin coin;  // Its p-value is corrected for the number of pairs.
  };
  Worst worst() const;

  // Each pair's excess of agreements in standard deviations, as a square.
  std::vector<double> square_of_z() const;

 private:
  int bits_;
  int lag_;
  std::vector<std::pair<int, int>> pairs_;
  std::vector<std::uint64_t> differences_;
  std::uint64_t trials_ = 0;
};

}  // namespace rngaudit::battery
