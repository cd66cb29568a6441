#include "battery/checks/repeats/replay_index.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "battery/stats/distributions.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

constexpr int kLeastSlotBits = 8;
constexpr int kMostSlotBits = 16;
constexpr int kAnchorLevels = 13;  // The last is full after 2^52 symbols.

int last_level_of(const Anchor& anchor) { return std::min(anchor.last_level, kAnchorLevels - 1); }

}  // namespace

int Anchor::rarity_needed_at(std::uint64_t position) {
  const int doublings = 64 - std::countl_zero(position >> (kMostSlotBits - 1));
  return (doublings + kBitsPerLevel - 1) / kBitsPerLevel;
}

void ReplayIndex::Level::grow() {
  slot_bits = std::max(kLeastSlotBits, slot_bits + 2);
  for (const Entry& entry : std::exchange(entries, std::vector<Entry>(1U << slot_bits))) {
    if (entry.position == UINT64_MAX) continue;
    const Uint128 key = Uint128{entry.key_high} << 64 | entry.key_low;
    entry_for(Anchor::hash_of(key)) = entry;
  }
}

void ReplayIndex::file(std::span<const Anchor> anchors) {
  constexpr std::size_t kBatch = 64;
  levels_.resize(kAnchorLevels);
  for (; !anchors.empty(); anchors = anchors.subspan(std::min(kBatch, anchors.size()))) {
    const auto batch = anchors.first(std::min(kBatch, anchors.size()));
    // The other checks push the tables out of the cache between two blocks.
    for (const Anchor& anchor : batch) {
      const std::uint64_t hash = Anchor::hash_of(anchor.key);
      for (int index = last_level_of(anchor); index >= anchor.first_level; --index) {
        if (levels_[index].entries.empty()) continue;
        const Entry& entry = levels_[index].entry_for(hash);
        __builtin_prefetch(&entry.key_low, 1);
        __builtin_prefetch(&entry.position, 1);
      }
    }
    for (const Anchor& anchor : batch) file_one(anchor);
  }
}

void ReplayIndex::file_one(const Anchor& anchor) {
  const std::uint64_t hash = Anchor::hash_of(anchor.key);
  const Entry now{static_cast<std::uint64_t>(anchor.key),
                  static_cast<std::uint64_t>(anchor.key >> 64), anchor.position};
  std::uint64_t lag = 0;
  for (int index = last_level_of(anchor); index >= anchor.first_level; --index) {
    Level& level = levels_[index];
    if (4 * ++level.filed > level.entries.size() && level.slot_bits < kMostSlotBits) level.grow();
    const Entry last = std::exchange(level.entry_for(hash), now);
    const bool matches = last.key_low == now.key_low && last.key_high == now.key_high &&
                         last.position < now.position;
    if (matches) lag = now.position - last.position;
    level.last_position = now.position;
    if (matches_ == 0) continue;
    ++level.watched;
    level.matched += matches ? 1 : 0;
    level.since_match = matches ? 0 : level.since_match + 1;
  }
  if (lag > 0) note_match(now.position, lag);
}

void ReplayIndex::note_match(std::uint64_t position, std::uint64_t lag) {
  if (matches_++ == 0) first_match_ = position, lag_ = lag;
  if (lag != lag_) return;
  ++matches_at_lag_;
  first_match_ = std::min(first_match_, position);
  last_at_lag_ = std::max(last_at_lag_, position);
}

// A level that is too dense for the lag forgets most anchors, and one that the stream has outgrown
// no longer gets any. So it is enough that one level, which is still in use, matches steadily.
bool ReplayIndex::goes_on_to_the_end() const {
  constexpr std::uint64_t kTellingAnchors = 16;
  // One replayed block can happen to end where the stream does. A period shows by a whole turn, or
  // by going back to the stream's start.
  const std::uint64_t length = last_at_lag_ - first_match_;
  if (length < lag_ && first_match_ - lag_ > length / 4) return false;
  const std::uint64_t end =
      std::ranges::max_element(levels_, {}, &Level::last_position)->last_position;
  return std::ranges::any_of(levels_, [&](const Level& level) {
    return level.watched > kTellingAnchors && 2 * level.matched > level.watched &&
           level.since_match < kTellingAnchors &&
           end - level.last_position <= (end - first_match_) / 4;
  });
}

// A place is compared only with the keys that the tables hold. Those that overlap it are fewer than
// a table has slots.
double ReplayIndex::log_chance_of_a_match(std::uint64_t symbols, double log_chance_of_pair) {
  const std::uint64_t remembered =
      std::min<std::uint64_t>(symbols, (kAnchorLevels + 1) << kMostSlotBits);
  return log_worst_of(static_cast<double>(symbols) * static_cast<double>(remembered),
                      log_chance_of_pair);
}

Statistic ReplayIndex::statistic(std::uint64_t symbols, double log_chance_of_pair) const {
  if (matches_ == 0) return {};
  const std::uint64_t first = first_match_ / symbols_per_value_;
  const std::uint64_t last = last_at_lag_ / symbols_per_value_;
  const bool is_in_step = lag_ % symbols_per_value_ == 0;
  Statistic statistic{
      .value = disclosed(static_cast<double>(matches_)),
      .tails = {log_chance_of_a_match(symbols, log_chance_of_pair)},
      .finding = say("the stream {}: near value {}, it repeats what it gave {} {} earlier",
                     goes_on_to_the_end() ? "is periodic" : "replays a block", count_text(first),
                     count_text(is_in_step ? lag_ / symbols_per_value_ : lag_),
                     is_in_step ? "values" : "bytes")};
  // `stuck` says more of a pattern of up to 32 bytes, and a stream that is far from uniform matches
  // here and there at all lags. Only a long replay at one lag is the plain cause of other failures.
  constexpr std::uint64_t kLongestPattern = 32;
  constexpr std::uint64_t kLeastPlainSymbols = 64;
  if (lag_ > kLongestPattern && 2 * matches_at_lag_ > matches_ &&
      last_at_lag_ - first_match_ >= kLeastPlainSymbols) {
    statistic.plainness = kReplay;
    statistic.where = Place{first, last};
  }
  return statistic;
}

}  // namespace rngaudit::battery
