#include "battery/stats/histogram.hpp"

#include <numeric>
#include <utility>

#include "support/precondition.hpp"

namespace rngaudit::battery {

void Histogram::resize(std::size_t cells) {
  precondition(recent_.empty(), "Histogram::resize requires that no cell is open");
  cells_ = cells;
}

std::uint32_t* Histogram::open(std::uint64_t additions) {
  precondition(additions <= UINT32_MAX, "Histogram::open requires under 2^32 additions");
  recent_.resize(cells_);
  if (pending_ + additions > UINT32_MAX) counts();
  pending_ += additions;
  return recent_.data();
}

std::span<std::uint64_t> Histogram::counts() {
  totals_.resize(cells_);
  if (std::exchange(pending_, 0) > 0) {
    for (std::size_t cell = 0; cell < cells_; ++cell)
      totals_[cell] += std::exchange(recent_[cell], 0);
  }
  return totals_;
}

Histogram& Histogram::operator+=(const Histogram& more) {
  precondition(more.cells_ == cells_, "adding a Histogram requires as many cells");
  totals_.resize(cells_);
  for (std::size_t cell = 0; cell < more.totals_.size(); ++cell)
    totals_[cell] += more.totals_[cell];
  for (std::size_t cell = 0; cell < more.recent_.size(); ++cell)
    totals_[cell] += more.recent_[cell];
  return *this;
}

std::vector<std::uint64_t> coarsen(std::span<const std::uint64_t> counts, std::size_t cells) {
  precondition(cells > 0 && counts.size() % cells == 0, "coarsen requires a whole ratio of cells");
  const std::size_t run = counts.size() / cells;
  std::vector<std::uint64_t> sums(cells);
  for (std::size_t cell = 0; cell < cells; ++cell)
    sums[cell] = total_of(counts.subspan(cell * run, run));
  return sums;
}

std::uint64_t total_of(std::span<const std::uint64_t> counts) {
  return std::accumulate(counts.begin(), counts.end(), std::uint64_t{0});
}

}  // namespace rngaudit::battery
