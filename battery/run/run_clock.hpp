#pragma once

#include <chrono>
#include <mutex>
#include <optional>

#include "battery/run/scheduler.hpp"

namespace rngaudit::battery {

// A run's time, and whether a signal or the time limit has ended it. Any thread may ask.
class RunClock {
 public:
  // `options` must outlive the clock.
  explicit RunClock(const RunOptions& options) : options_(options) {}

  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
  }

  bool is_interrupted() { return interrupted_at().has_value(); }
  bool is_out_of_time() const { return options_.max_seconds && seconds() >= *options_.max_seconds; }

  // Short searches may finish after the end, so that a slow source still gets their results.
  bool is_overdue() {
    constexpr double kGraceSeconds = 0.25;
    const std::optional<double> interrupted = interrupted_at();
    const double earlier = seconds() - kGraceSeconds;
    return (interrupted && earlier >= *interrupted) ||
           (options_.max_seconds && earlier >= *options_.max_seconds);
  }

 private:
  std::optional<double> interrupted_at() {
    if (!options_.interrupted) return {};
    const std::lock_guard lock(mutex_);
    if (!interrupted_at_ && options_.interrupted()) interrupted_at_ = seconds();
    return interrupted_at_;
  }

  const RunOptions& options_;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  std::mutex mutex_;
  std::optional<double> interrupted_at_;
};

}  // namespace rngaudit::battery
