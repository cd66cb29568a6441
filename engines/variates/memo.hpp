#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <vector>

namespace rngaudit::engines {

// Remembers a costly function of a real, in 2^bits slots. It changes no result.
template <class Result>
class Memo {
 public:
  explicit Memo(int bits) : shift_(64 - bits), slots_(std::size_t{1} << bits) {}

  template <class Function>
  const Result& get(double key, Function&& compute) {
    const auto bits = std::bit_cast<std::uint64_t>(key);
    Slot& slot = slots_[(bits ^ bits >> 32) * 0x9e3779b97f4a7c15 >> shift_];
    if (slot.key != key) slot = {key, compute()};
    return slot.result;
  }

  void forget() { slots_.assign(slots_.size(), Slot{}); }

 private:
  struct Slot {
    double key = NAN;
    Result result{};
  };

  int shift_;
  std::vector<Slot> slots_;
};

}  // namespace rngaudit::engines
