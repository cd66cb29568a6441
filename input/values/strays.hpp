#pragma once

#include <cstdint>
#include <deque>
#include <map>

#include "engines/domain.hpp"

namespace rngaudit::input {

// Counts the values that fall just outside a range that was inferred from a sample. A sound source
// has a few, since the sample need not reach the ends of its true range.
class Strays {
 public:
  Strays(const engines::Domain& domain, std::size_t sample_size);

  // Whether a sound source could have any.
  bool are_possible() const { return margin_ > 0; }
  bool is_near(Int128 value) const;

  // Counts one that follows `kept` values in range, the sample included. Returns false once they
  // are more than chance allows: in all, in a stretch, or of one value.
  bool add(Int128 value, std::uint64_t kept);

  std::uint64_t count() const { return count_; }

 private:
  bool are_too_many(std::uint64_t read) const;
  bool are_too_close() const;

  engines::Domain domain_;
  double sample_size_;
  std::uint64_t margin_;
  std::uint64_t count_ = 0;
  std::deque<std::uint64_t> latest_;  // Their positions, the newest first.
  std::map<Int128, std::uint64_t> repeats_;
};

}  // namespace rngaudit::input
