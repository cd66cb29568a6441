#pragma once

#include <atomic>
#include <mutex>
#include <utility>

namespace rngaudit::battery {

// Data that the first thread to ask for it computes, and that all threads then share.
template <class Data>
class LazyView {
 public:
  LazyView() = default;
  LazyView(LazyView&& other) noexcept
      : data_(std::move(other.data_)), is_ready_(other.is_ready()) {}

  // `compute` overwrites a Data&, whose memory is kept from one use to the next.
  template <class Compute>
  const Data& get(const Compute& compute) const {
    if (is_ready()) return data_;
    const std::lock_guard lock(mutex_);
    if (!is_ready()) {
      compute(data_);
      is_ready_.store(true, std::memory_order_release);
    }
    return data_;
  }

  bool is_ready() const { return is_ready_.load(std::memory_order_acquire); }

  // These two are for the owner, while no other thread has the view.
  Data& storage() { return data_; }
  void set_ready(bool is_ready) { is_ready_.store(is_ready, std::memory_order_relaxed); }

 private:
  mutable Data data_;
  mutable std::atomic<bool> is_ready_ = false;
  mutable std::mutex mutex_;
};

}  // namespace rngaudit::battery
