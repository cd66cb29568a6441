#include "battery/checks/testu01/occupancy.hpp"

namespace rngaudit::battery::testu01 {

void Occupancy::add_point() {
  constexpr double kNegligible = 1e-30;
  chances_.push_back(0);
  for (std::size_t hit = chances_.size() - 1; hit > first_; --hit) {
    const auto count = static_cast<double>(hit);
    chances_[hit] = (chances_[hit] * count + chances_[hit - 1] * (cells_ - count + 1)) / cells_;
  }
  chances_[first_] *= static_cast<double>(first_) / cells_;
  while (chances_.back() < kNegligible) chances_.pop_back();
  while (chances_[first_] < kNegligible) chances_[first_++] = 0;
}

}  // namespace rngaudit::battery::testu01
