#pragma once

#include <memory>

#include "battery/check.hpp"
#include "battery/run/judge.hpp"

namespace rngaudit {

// Whether the block that starts at value `start` is part of `share`.
bool is_in_share(const Share& share, std::uint64_t start, std::uint64_t bytes_per_value);

// A check, fed its share of the stream.
class RunningCheck {
 public:
  // Throws Error for an unknown test, or parameters that do not go together.
  RunningCheck(const CheckConfig& config, const Domain& domain);

  void offer(const Block& block);
  Evaluation evaluate() { return {check_->evaluate(), values_read_ * bytes_per_value_}; }
  Check& check() const { return *check_; }

 private:
  std::unique_ptr<Check> check_;
  Share share_;
  std::uint64_t bytes_per_value_;
  std::uint64_t values_read_ = 0;
};

}  // namespace rngaudit
