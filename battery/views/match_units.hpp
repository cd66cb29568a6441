#pragma once

#include "battery/views/block.hpp"

namespace rngaudit::battery {

// What a check compares when it looks for repeats: the values themselves, none dropped, where they
// are wide enough for a match to mean something, and else the words.
class MatchUnits {
 public:
  explicit MatchUnits(const engines::Domain& domain)
      : are_values_(domain.bits() > 16),
        layout_(are_values_ ? WordLayout::of_pieces(domain, domain.bits()) : WordLayout(domain)),
        range_(are_values_ ? domain.size() : Uint128{1} << layout_.bits) {}

  std::span<const std::uint64_t> of(const Block& block) const {
    return are_values_ ? block.values() : block.words();
  }

  bool are_values() const { return are_values_; }
  Uint128 range() const { return range_; }
  const WordLayout& layout() const { return layout_; }  // Of the units.

  // For the end of a finding.
  Text explanation() const { return are_values_ ? "" : layout_.explanation_of_x(); }

 private:
  bool are_values_;
  WordLayout layout_;
  Uint128 range_;
};

}  // namespace rngaudit::battery
