#pragma once

#include "battery/parameters.hpp"

namespace rngaudit::battery {

// Holds a costly search back for some checkpoints, so that cheap checks can fail a source first.
// When the stream ends, every search is due.
class SearchDelay {
 public:
  explicit SearchDelay(const Parameters& parameters)
      : left_(parameters.small_integer("wait") + 1) {}

  static ParameterSpec parameter() {
    return {"wait", 0, "Checkpoints to let pass before searching, unless the stream ends", 0, 40};
  }

  void pass_checkpoint() { --left_; }
  void end() { left_ = -1000; }
  bool is_due(int further_checkpoints = 0) const { return left_ + further_checkpoints <= 0; }

  static constexpr const char* kReason = "the run ended before this search was due";

 private:
  int left_;
};

}  // namespace rngaudit::battery
