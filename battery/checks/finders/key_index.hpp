#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

namespace rngaudit::battery {

// Finds where a key stands in a list, for searches in which almost every look-up misses: a bitmap
// that fits the cache answers most of them. Of keys that share a slot, only the last few are kept.
class KeyIndex {
 public:
  // `keys` must outlive the index, and must not be empty.
  explicit KeyIndex(std::span<const std::uint64_t> keys)
      : keys_(keys),
        slot_bits_(64 - std::countl_zero(keys.size())),
        filter_(std::size_t{1} << slot_bits_),
        heads_(filter_.size(), kNone),
        chain_(keys.size()) {
    for (std::uint32_t place = 0; place < keys.size(); ++place) {
      const auto [slot, marks] = locate(keys[place]);
      filter_[slot] |= marks;
      chain_[place] = heads_[slot];
      heads_[slot] = place;
    }
  }

  template <class Visit>
  void for_each_place(std::uint64_t key, const Visit& visit) const {
    const auto [slot, marks] = locate(key);
    if ((filter_[slot] & marks) != marks) return;
    // A degenerate source has one key many times over.
    int tries = 16;
    for (std::uint32_t place = heads_[slot]; place != kNone && tries-- > 0; place = chain_[place]) {
      if (keys_[place] == key) visit(place);
    }
  }

 private:
  static constexpr std::uint32_t kNone = UINT32_MAX;

  std::pair<std::size_t, std::uint16_t> locate(std::uint64_t key) const {
    const std::uint64_t hash = key * 0x9e3779b97f4a7c15;
    return {hash >> (64 - slot_bits_), 1U << (hash >> 32 & 15) | 1U << (hash >> 36 & 15)};
  }

  std::span<const std::uint64_t> keys_;
  int slot_bits_;
  std::vector<std::uint16_t> filter_;
  std::vector<std::uint32_t> heads_;
  std::vector<std::uint32_t> chain_;
};

}  // namespace rngaudit::battery
