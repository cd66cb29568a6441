#include "battery/run/share.hpp"

#include <bit>

namespace rngaudit::battery {

SharedBlocks::SharedBlocks(const Share& share, const engines::Domain& domain)
    : whole_values_(share.whole_bytes / domain.bytes_per_value()), one_in_(share.one_in) {}

std::uint64_t SharedBlocks::next_from(std::uint64_t start) const {
  if (start == 0 || start < whole_values_ || one_in_ == 1) return start;
  const std::uint64_t checkpoint = std::bit_floor(start);
  return start == checkpoint || start - checkpoint < checkpoint / one_in_ ? start : 2 * checkpoint;
}

}  // namespace rngaudit::battery
