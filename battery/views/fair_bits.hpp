#pragma once

#include <algorithm>

#include "battery/kernels/scan.hpp"
#include "battery/views/block.hpp"

namespace rngaudit::battery {

// A stream as items whose bits are all fair, at the least cost: the values themselves where their
// range is a power of two, and else the words.
class FairBits {
 public:
  explicit FairBits(const engines::Domain& domain)
      : are_values_(domain.is_power_of_two()),
        layout_(are_values_ ? WordLayout::of_pieces(domain, domain.bits()) : WordLayout(domain)),
        bits_(layout_.bits),
        width_(are_values_ ? domain.bytes_per_value() : 8) {}

  Bytes of(const Block& block) const {
    return are_values_ ? block.bytes() : std::as_bytes(block.words());
  }

  int bits() const { return bits_; }
  std::size_t width() const { return width_; }  // In bytes.
  std::uint64_t mask() const { return UINT64_MAX >> (64 - bits_); }
  bool are_values() const { return are_values_; }
  const WordLayout& layout() const { return layout_; }  // Of the items.

  // For the end of a finding.
  Text explanation() const { return are_values_ ? "" : layout_.explanation(); }

 private:
  bool are_values_;
  WordLayout layout_;
  int bits_;
  std::size_t width_;
};

// Where in the stream item `index` begins, of `items` that are spread over the block.
inline std::uint64_t position_of(const Block& block, std::size_t index, std::size_t items) {
  return block.start() + index * block.size() / items;
}

// True if the values' bytes are all fair, so that they can also be read at another width.
inline bool fills_its_bytes(const engines::Domain& domain) {
  return domain.is_power_of_two() &&
         static_cast<std::uint64_t>(domain.bits()) == 8 * domain.bytes_per_value();
}

}  // namespace rngaudit::battery
