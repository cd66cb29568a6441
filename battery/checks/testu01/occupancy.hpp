#pragma once

#include <cstdint>
#include <vector>

namespace rngaudit::battery::testu01 {

// The number of cells hit by points that fall independently into equally likely cells.
class Occupancy {
 public:
  explicit Occupancy(double cells) : cells_(cells) {}

  void add_point();

  // The chance that exactly `hit` cells have been hit. Chances below 1e-30 count as 0.
  double chance(std::size_t hit) const { return hit < chances_.size() ? chances_[hit] : 0; }

 private:
  double cells_;
  std::vector<double> chances_{1};
  std::size_t first_ = 0;  // All chances before it are 0.
};

}  // namespace rngaudit::battery::testu01
