#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "battery/stats/statistic.hpp"
#include "support/int128.hpp"

// Manber's way to find a stretch that comes twice, at any distance and in flat memory. An anchor is
// a place that is chosen by what stands there, so a replayed stretch has the same anchors both
// times. Each has a key: the next 128 bits or so of the stream. The keys are filed in tables that
// forget, one to a level. Each level gets an eighth of the anchors of the one below, and so
// remembers eight times as long.
namespace rngaudit::battery {

struct Anchor {
  static constexpr int kBitsPerLevel = 3;

  Uint128 key = 0;
  std::uint64_t position = 0;  // In symbols: the units in which a replay may be shifted.
  int first_level = 0;
  int last_level = 0;

  static std::uint64_t hash_of(Uint128 key) {
    constexpr std::uint64_t kGolden = 0x9e3779b97f4a7c15;
    const std::uint64_t folded =
        static_cast<std::uint64_t>(key >> 64) * kGolden + static_cast<std::uint64_t>(key);
    const std::uint64_t hash = (folded ^ folded >> 32) * kGolden;
    return hash ^ hash >> 32;
  }

  // At least k for one key in 8^k.
  static int rarity_of(Uint128 key) { return std::countr_zero(hash_of(key)) / kBitsPerLevel; }

  // A short stream needs dense anchors, and can afford them. This is the rarity that a place must
  // have, so that a level is half full when the next takes over.
  static int rarity_needed_at(std::uint64_t position);
};

class ReplayIndex {
 public:
  explicit ReplayIndex(std::uint64_t symbols_per_value) : symbols_per_value_(symbols_per_value) {}

  // A level must get its anchors in stream order.
  void file(std::span<const Anchor> anchors);

  // After `symbols` in all, of which any two places have one key with a chance of at most
  // exp(`log_chance_of_pair`).
  Statistic statistic(std::uint64_t symbols, double log_chance_of_pair) const;

  // The p-value that one match would have.
  static double log_chance_of_a_match(std::uint64_t symbols, double log_chance_of_pair);

 private:
  struct Entry {
    std::uint64_t key_low = 0;
    std::uint64_t key_high = 0;
    std::uint64_t position = UINT64_MAX;
  };

  // Its table grows to a limit, so that a short run pays little for it.
  struct Level {
    std::vector<Entry> entries;
    int slot_bits = 0;
    std::uint64_t filed = 0;
    std::uint64_t last_position = 0;
    // Anchors since the first match, those of them that matched, and those since the last that did.
    std::uint64_t watched = 0;
    std::uint64_t matched = 0;
    std::uint64_t since_match = 0;

    Entry& entry_for(std::uint64_t hash) { return entries[hash >> (64 - slot_bits)]; }
    void grow();
  };

  void file_one(const Anchor& anchor);
  void note_match(std::uint64_t position, std::uint64_t lag);
  bool goes_on_to_the_end() const;

  std::uint64_t symbols_per_value_;
  std::vector<Level> levels_;
  std::uint64_t matches_ = 0;
  std::uint64_t first_match_ = 0;
  std::uint64_t lag_ = 0;  // Of the first match.
  std::uint64_t matches_at_lag_ = 0;
  std::uint64_t last_at_lag_ = 0;
};

}  // namespace rngaudit::battery
