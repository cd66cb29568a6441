#pragma once

#include <optional>
#include <span>

#include "input/request/input_source.hpp"

namespace rngaudit::input {

// Watches the ends of a range that was inferred from the start of an input. Only a longer stretch
// can show that an end never comes, as 0 does not in 1..99999, or that it comes too often.
class EndWatch {
 public:
  void add(std::span<const std::uint64_t> offsets);

  // The reading that suits the offsets far better than this one does, if there is any.
  std::optional<OtherReading> other_than(const engines::Domain& range) const;
  std::optional<OtherReading> other_than(const engines::RealGrid& grid) const;

 private:
  double log_odds_of_narrower(const engines::Domain& range) const;

  std::uint64_t count_ = 0;
  std::uint64_t zeros_ = 0;
  std::uint64_t least_ = UINT64_MAX;
  std::uint64_t most_ = 0;
};

}  // namespace rngaudit::input
