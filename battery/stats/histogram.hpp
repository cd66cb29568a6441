#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace rngaudit::battery {

// Counts that stay exact to 2^64. They are taken in 32 bits, which halves their room in the cache,
// and no memory is claimed before the first.
class Histogram {
 public:
  Histogram() = default;
  explicit Histogram(std::size_t cells) : cells_(cells) {}
  explicit Histogram(std::vector<std::uint64_t> counts)
      : cells_(counts.size()), totals_(std::move(counts)) {}

  // Further cells are empty. Requires that none is open yet.
  void resize(std::size_t cells);

  // The cells, to which the caller then adds at most `additions` in all. Requires under 2^32.
  std::uint32_t* open(std::uint64_t additions);

  std::span<std::uint64_t> counts();
  std::size_t cells() const { return cells_; }
  bool is_untouched() const { return recent_.empty() && totals_.empty(); }

  // Requires as many cells.
  Histogram& operator+=(const Histogram& more);

 private:
  std::size_t cells_ = 0;
  std::uint64_t pending_ = 0;
  std::vector<std::uint32_t> recent_;
  std::vector<std::uint64_t> totals_;
};

// Adds up each run of counts.size() / cells neighbouring counts. Requires a whole ratio.
std::vector<std::uint64_t> coarsen(std::span<const std::uint64_t> counts, std::size_t cells);

std::uint64_t total_of(std::span<const std::uint64_t> counts);

}  // namespace rngaudit::battery
