#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace rngaudit::battery {

// The start of a stream, kept for a search.
class Prefix {
 public:
  explicit Prefix(std::size_t wanted) : wanted_(wanted) {}

  // Keeps as many as there is room for, less the bits outside `mask`.
  void add(std::span<const std::uint64_t> more, std::uint64_t mask = UINT64_MAX) {
    for (const std::uint64_t value : more.first(std::min(more.size(), wanted_ - size()))) {
      kept_.push_back(value & mask);
    }
  }

  std::size_t wanted() const { return wanted_; }
  std::size_t size() const { return kept_.size(); }
  bool is_full() const { return size() == wanted_; }
  std::span<const std::uint64_t> all() const { return kept_; }
  std::uint64_t operator[](std::size_t place) const { return kept_[place]; }

 private:
  std::size_t wanted_;
  std::vector<std::uint64_t> kept_;
};

}  // namespace rngaudit::battery
