#pragma once

#include <string>

#include "battery/views/block.hpp"

namespace rngaudit::battery {

// What a check compares when it looks for repeats: the values themselves, none dropped, where they
// are wide enough for a match to mean something, and else the words.
class Tokens {
 public:
  explicit Tokens(const engines::Domain& domain)
      : layout_(domain),
        are_values_(domain.bits() > 16),
        range_(are_values_ ? domain.size() : Uint128{1} << layout_.bits) {}

  std::span<const std::uint64_t> of(const Block& block) const {
    return are_values_ ? block.values() : block.words();
  }

  bool are_values() const { return are_values_; }
  Uint128 range() const { return range_; }
  bool skip_values() const { return !are_values_ && layout_.accepted != 0; }

  // For the end of a finding.
  std::string explanation() const { return are_values_ ? "" : layout_.explanation(); }

 private:
  WordLayout layout_;
  bool are_values_;
  Uint128 range_;
};

}  // namespace rngaudit::battery
