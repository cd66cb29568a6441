#pragma once

#include <string>
#include <vector>

#include "battery/checks/rows/position_table.hpp"
#include "support/text.hpp"

namespace rngaudit::battery {

inline constexpr const char* kNeverWithItself =
    "each item is swapped with another position, never with itself (Sattolo's algorithm); let "
    "position i be swapped with any of 0 to i, i included";

// Tells which of the usual ways to get a shuffle wrong made a table, by running each of them. This
// only chooses words: no p-value rests on it.
class ShuffleBugs {
 public:
  explicit ShuffleBugs(std::size_t items);

  // The bug and its cure, or "" if none explains most of the table's unevenness. Unless the items
  // `are_in_order`, any of them may have been the first in the deck.
  Text likely_cause(const PositionTable& table, std::uint64_t rows, bool are_in_order) const;

 private:
  struct Pattern {
    Text cause;
    std::vector<double> log_ratios;  // For each cell: its chance under the bug, to the fair one.
  };

  std::vector<Pattern> patterns_;
};

}  // namespace rngaudit::battery
