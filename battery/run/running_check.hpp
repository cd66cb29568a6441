#pragma once

#include <memory>

#include "battery/check.hpp"
#include "battery/run/judge.hpp"

namespace rngaudit {

// Whether the block that starts at value `start` is part of `share`.
bool is_in_share(const Share& share, std::uint64_t start, std::uint64_t bytes_per_value);

// A check, fed its share of the stream. Once it has abandoned a search, its statistics are skipped.
class RunningCheck {
 public:
  // Throws Error for an unknown test, or parameters that do not go together.
  RunningCheck(const CheckConfig& config, const Domain& domain, const Workers& workers);

  void offer(const Block& block);
  void end_of_stream();
  Evaluation evaluate();

  bool finished() const { return check_->finished(); }
  std::uint64_t values_missing() const { return check_->values_missing(); }
  bool was_abandoned() const { return abandoned_; }

 private:
  template <class Work>
  void unless_abandoned(const Work& work);

  CheckConfig config_;
  Domain domain_;
  std::unique_ptr<Check> check_;
  std::uint64_t values_read_ = 0;
  bool abandoned_ = false;
};

}  // namespace rngaudit
