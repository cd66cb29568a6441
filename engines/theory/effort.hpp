#pragma once

#include <cstdint>

#include "engines/source.hpp"

namespace rngaudit::engines {

// An allowance of work, counted in multiplications of small big integers (some 50 ns each). It is
// not a time, so an answer does not depend on the machine.
class Effort {
 public:
  static Effort glance() { return Effort(2e4, {}); }
  static Effort thorough(Cancelled cancelled = {}) { return Effort(2e8, std::move(cancelled)); }

  // Takes `work` from the allowance, or returns false when not so much is left.
  bool spend(double work) {
    if (work > left_ || (cancelled_ && cancelled_())) return false;
    left_ -= work;
    return true;
  }

 private:
  explicit Effort(double work, Cancelled cancelled)
      : left_(work), cancelled_(std::move(cancelled)) {}

  double left_;
  Cancelled cancelled_;
};

}  // namespace rngaudit::engines
