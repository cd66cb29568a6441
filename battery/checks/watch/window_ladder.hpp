#pragma once

#include <algorithm>
#include <bit>
#include <functional>
#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "battery/checks/watch/sightings.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/views/fair_bits.hpp"

namespace rngaudit::battery {

// The counts of a window that reaches from `first` to `last` and holds `items`.
struct WindowSums {
  std::vector<std::uint64_t> counts;
  std::uint64_t items = 0;
  std::uint64_t first = 0;
  std::uint64_t last = 0;

  void append(const WindowSums& later) {
    if (items == 0) first = later.first;
    counts.resize(later.counts.size());
    for (std::size_t at = 0; at < counts.size(); ++at) counts[at] += later.counts[at];
    items += later.items;
    last = later.last;
  }
};

// Counts something in windows of every size, from one cell of a block up to the whole stream, so
// that a short bad stretch is not drowned by good data and a long faint one is not missed. The
// sizes double. Within a block, windows of two cells or more overlap by half.
//
// `Law` says what is counted:
//   std::size_t size() const                        how many counts a window has
//   double log_p(after, before, items) const        of the window whose counts are the differences
//   of
//                                                   two lists of std::uint32_t; may say 0 if not
//                                                   small
//   double log_p(counts, items) const               the same, of one list of std::uint64_t
//   details(counts, items) const                    for Sighting::details
template <class Law>
class WindowLadder {
 public:
  explicit WindowLadder(Law law) : law_(std::move(law)) {}

  const Law& law() const { return law_; }

  // Takes a block of `items`. `count(begin, end, sums)` adds those of one cell to the running sums.
  template <class Count>
  void add(const Block& block, std::size_t items, std::size_t cell_items, bool is_later,
           const Count& count) {
    if (items == 0) return;
    items_ = items, cell_items_ = cell_items;
    const std::size_t cells = (items + cell_items - 1) / cell_items, size = law_.size();
    sums_.resize((cells + 1) * size);
    for (std::size_t cell = 0; cell < cells; ++cell) {
      std::copy_n(sums_at(cell), size, sums_at(cell + 1));
      count(item_at(cell), item_at(cell + 1), sums_at(cell + 1));
    }
    short_.add(worst_in_block(block, cells), is_later);
    WindowSums whole{counts_of({0, cells}), items, block.start(), block.end() - 1};
    is_later ? waiting_.push_back(std::move(whole)) : climb(std::move(whole));
  }

  void append(WindowLadder& later) {
    short_.append(later.short_);
    for (WindowSums& block : later.waiting_) climb(std::move(block));
    windows_ += later.windows_;
  }

  struct Worst {
    double log_p = 0;  // Corrected for the number of windows.
    Sighting sighting;
    std::optional<Place> where;  // Absent if the flaw is in most of the stream.
    Text others;                 // For the end of the finding.
  };

  Worst worst() const {
    WindowSums all;
    for (std::size_t level = open_.size(); level-- > 0;) {
      if (open_[level].items > 0) all.append(open_[level]);
    }
    Sighting longer = long_;
    if (all.items > 0) longer.keep_worse(sighting_of(all));
    const double log_p = std::min(longer.log_p, short_.log_p());
    // The short windows place a flaw better, unless they have seen only a part of it.
    const bool is_short = short_.worst().log_p <= longer.log_p / 2;
    Worst worst{log_worst_of(static_cast<double>(windows_ + 1), log_p),
                is_short ? short_.worst() : longer};
    if (is_short) worst.others = short_.others_text();
    if (worst.sighting.length() <= (all.last - all.first) / 4 * 3) {
      worst.where = Place{worst.sighting.first, worst.sighting.last};
    }
    return worst;
  }

 private:
  using Cells = std::array<std::size_t, 2>;  // The first, and the one after the last.

  std::uint32_t* sums_at(std::size_t cell) { return &sums_[cell * law_.size()]; }
  std::size_t item_at(std::size_t cell) const { return std::min(items_, cell * cell_items_); }
  std::size_t items_in(Cells cells) const { return item_at(cells[1]) - item_at(cells[0]); }
  double log_p_of(Cells cells) {
    return law_.log_p(sums_at(cells[1]), sums_at(cells[0]), items_in(cells));
  }

  std::vector<std::uint64_t> counts_of(Cells cells) {
    std::vector<std::uint64_t> counts(law_.size());
    std::transform(sums_at(cells[1]), sums_at(cells[1]) + counts.size(), sums_at(cells[0]),
                   counts.begin(), std::minus());
    return counts;
  }

  Sighting worst_in_block(const Block& block, std::size_t cells) {
    Cells worst{};
    double least = 0;
    for (std::size_t length = 1; length < 2 * cells; length *= 2) {
      for (std::size_t first = 0;; first += (length + 1) / 2) {
        const Cells window = {first, std::min(cells, first + length)};
        ++windows_;
        if (const double log_p = log_p_of(window); log_p < least) least = log_p, worst = window;
        if (window[1] == cells) break;
      }
    }
    // So mild a window is lost in the union bound over those of one block.
    if (least > -2) return {};
    if (least < Sightings::kLogClear) worst = fitted(worst, cells);
    return {.log_p = least,
            .first = position_of(block, item_at(worst[0]), items_),
            .last = position_of(block, item_at(worst[1]), items_) - 1,
            .details = law_.details(counts_of(worst), items_in(worst))};
  }

  // Moves the window's ends while that makes it more extreme. It gives the place, never a p-value.
  Cells fitted(Cells window, std::size_t cells) {
    double least = log_p_of(window);
    for (std::size_t step = std::bit_floor(window[1] - window[0]); step > 0; step /= 2) {
      for (const std::size_t end : {0, 1}) {
        for (const std::size_t place :
             {window[end] - std::min(step, window[end]), std::min(cells, window[end] + step)}) {
          Cells moved = window;
          moved[end] = place;
          if (moved[0] >= moved[1]) continue;
          if (const double log_p = log_p_of(moved); log_p < least) least = log_p, window = moved;
        }
      }
    }
    return window;
  }

  Sighting sighting_of(const WindowSums& window) const {
    const double log_p = law_.log_p(window.counts, window.items);
    if (log_p >= long_.log_p) return {};
    return {log_p, window.first, window.last, {}, law_.details(window.counts, window.items)};
  }

  // As in a binary counter: level k holds a window of 2^k blocks until the next one joins it.
  void climb(WindowSums window) {
    for (std::size_t level = 0;; ++level) {
      if (level == open_.size()) open_.emplace_back();
      if (open_[level].items == 0) return void(open_[level] = std::move(window));
      open_[level].append(window);
      window = std::exchange(open_[level], {});
      ++windows_;
      long_.keep_worse(sighting_of(window));
    }
  }

  Law law_;
  Sightings short_;  // Within blocks.
  Sighting long_;    // Of two blocks or more.
  std::vector<WindowSums> open_;
  std::vector<WindowSums> waiting_;  // In a later stretch: its blocks.
  std::uint64_t windows_ = 0;
  // Of the block under way. Row c of the sums has the counts of its first c cells.
  std::vector<std::uint32_t> sums_;
  std::size_t items_ = 0;
  std::size_t cell_items_ = 0;
};

}  // namespace rngaudit::battery
