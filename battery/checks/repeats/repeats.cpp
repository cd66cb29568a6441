#include <fmt/format.h>
#include <xxhash.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numbers>

#include "battery/checks/findings.hpp"
#include "battery/checks/repeats/replay_index.hpp"
#include "battery/kernels/scan.hpp"
#include "battery/mergeable_check.hpp"
#include "battery/views/fair_bits.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

// The stream as symbols, by any number of which a replay may be shifted: bytes if the values fill
// theirs, since the size of a word may be a guess, and else the values. Packed words would not do,
// because a replay need not fall into the same words again.
//
// A key has the symbols from a place on as the digits of one number, modulo 2^128, which gives no
// key more than twice its share. Anchors are chosen in two ways. The rarity of the key costs a hash
// for each place, and serves at the start of the stream. A mark, which is a pattern that comes
// about once in 256 bytes, is cheap enough for all of it.
class Repeats : public MergeableCheckOf<Repeats> {
 public:
  Repeats(const engines::Domain& domain, const Parameters&)
      : width_(fills_its_bytes(domain) ? 1 : domain.bytes_per_value()),
        symbols_per_value_(domain.bytes_per_value() / width_),
        radix_(fills_its_bytes(domain) ? 256 : domain.max + 1),
        key_symbols_(
            static_cast<std::size_t>(std::ceil(128 / std::log2(static_cast<double>(radix_))))),
        index_(symbols_per_value_) {
    for (std::size_t digit = 0; digit < key_symbols_; ++digit) beyond_key_ *= radix_;
    std::uint64_t patterns = radix_;
    for (; patterns < 256; patterns *= radix_) ++mark_symbols_;
    mark_endings_ = (patterns + 128) / 256;
  }

  void consume(const Block& block) override {
    const Bytes bytes = block.bytes();
    const std::size_t symbols = bytes.size() / width_;
    symbols_ += symbols;
    if (symbols < key_symbols_) return;
    const std::uint64_t start = block.start() * symbols_per_value_;
    const std::size_t places = symbols - key_symbols_ + 1;
    find_marks(bytes, places);
    if (marks_.empty()) {
      add_rare_keys(bytes, std::min(places, kLongestUnmarkedCycle), start, 0);
    } else if (const int rarity = Anchor::rarity_needed_at(start); rarity < kMarkLevel) {
      add_rare_keys(bytes, places, start, rarity);
    }
    for (const std::uint32_t place : marks_) {
      const Uint128 key = key_of_mark(bytes, place);
      anchors_.push_back({key, start + place, kMarkLevel, kMarkLevel + Anchor::rarity_of(key)});
    }
    if (is_later()) return;
    index_.file(anchors_);
    anchors_.clear();
  }

  void merge_with(Repeats& next) {
    symbols_ += next.symbols_;
    index_.file(next.anchors_);
  }

  std::vector<Statistic> evaluate() override {
    const std::uint64_t least = (key_symbols_ + symbols_per_value_) / symbols_per_value_;
    if (values() < least) return {Statistic::skipped("", needs(least, values()))};
    return {index_.statistic(symbols_, kLogChanceOfPair)};
  }

  // A cycle shows if a mark of the part that comes twice is remembered for a whole turn. In a turn,
  // some level gets no more marks than it has slots, and then keeps a third of them or more. That
  // is either the first level, which gets all marks, or one that gets 400 in a twentieth of a turn.
  std::vector<RuledOut> rules_out(double log_level) const override {
    constexpr std::uint64_t kLeastMarks = 10;
    const std::uint64_t twice =
        std::max(values() / 20, kLeastMarks * symbols_per_mark() / symbols_per_value_);
    if (values() < 2 * twice ||
        ReplayIndex::log_chance_of_a_match(symbols_, kLogChanceOfPair) >= log_level) {
      return {};
    }
    const std::uint64_t length = values() - twice;
    return {{.kind = "cycle",
             .bound = static_cast<double>(length),
             .text = fmt::format("a cycle of up to {} values", format_count(length))}};
  }

 private:
  static constexpr double kLogChanceOfPair = -127 * std::numbers::ln2;
  static constexpr int kMarkLevel = 3;
  // A short cycle may have no mark. One of this many symbols lacks it less than once in 10^9.
  static constexpr std::size_t kLongestUnmarkedCycle = 8192;

  std::uint64_t values() const { return symbols_ / symbols_per_value_; }
  std::size_t symbols_per_mark() const { return 256 / std::min<std::size_t>(width_, 4); }

  // Where a symbol is rare enough, a mark is one whose low bits are clear. In a small range it is a
  // 1, some 0s, and a symbol below `mark_endings_`.
  void find_marks(Bytes bytes, std::size_t places) {
    if (mark_symbols_ == 1) {
      find_clear_values(bytes.first(places * width_), width_, symbols_per_mark() - 1, marks_);
    } else {
      misfits_.resize(places);
      std::uint8_t* const misfits = misfits_.data();
      const auto* const symbols = reinterpret_cast<const std::uint8_t*>(bytes.data());
      const std::uint8_t* const ends = symbols + mark_symbols_ - 1;
      const auto last_ending = static_cast<std::uint8_t>(mark_endings_ - 1);
      for (std::size_t at = 0; at < places; ++at)
        misfits[at] = (symbols[at] ^ 1) | (ends[at] > last_ending ? 1 : 0);
      for (const std::uint8_t* zeros = symbols + 1; zeros < ends; ++zeros) {
        for (std::size_t at = 0; at < places; ++at) misfits[at] |= zeros[at];
      }
      find_clear_values(std::as_bytes(std::span(misfits_)), 1, 255, marks_);
    }
    // A stream of zeros would have one at every place.
    marks_.resize(std::min(marks_.size(), 4 * places / symbols_per_mark() + 16));
  }

  Uint128 key_at(Bytes bytes, std::size_t place) const {
    Uint128 key = 0;
    if (radix_ == 256) {
      std::memcpy(&key, &bytes[place], sizeof key);
      return key;
    }
    for (std::size_t at = place; at < place + key_symbols_; ++at)
      key = key * radix_ + value_at(bytes, width_, at);
    return key;
  }

  // Marks have levels to themselves, so their keys may differ. A hash of 50 throws of a die costs a
  // tenth of their digits, and two stretches share it no more often than they are equal.
  Uint128 key_of_mark(Bytes bytes, std::size_t place) const {
    if (mark_symbols_ == 1) return key_at(bytes, place);
    const XXH128_hash_t hash = XXH3_128bits(&bytes[place], key_symbols_);
    return Uint128{hash.high64} << 64 | hash.low64;
  }

  void add_rare_keys(Bytes bytes, std::size_t places, std::uint64_t start, int least_rarity) {
    Uint128 key = 0;
    for (std::size_t place = 0; place < places; ++place) {
      key = place == 0 || radix_ == 256
                ? key_at(bytes, place)
                : key * radix_ + value_at(bytes, width_, place + key_symbols_ - 1) -
                      beyond_key_ * value_at(bytes, width_, place - 1);
      const int rarity = Anchor::rarity_of(key);
      if (rarity < least_rarity) continue;
      anchors_.push_back({key, start + place, least_rarity, std::min(rarity, kMarkLevel - 1)});
    }
  }

  std::size_t width_;  // Of a symbol, in bytes.
  std::size_t symbols_per_value_;
  std::uint64_t radix_;
  std::size_t key_symbols_;
  Uint128 beyond_key_ = 1;  // The weight of the digit that has just left a key.
  std::size_t mark_symbols_ = 1;
  std::uint64_t mark_endings_ = 0;

  std::vector<std::uint8_t> misfits_;
  std::vector<std::uint32_t> marks_;
  std::vector<Anchor> anchors_;  // Of this block, or of all of a later stretch.
  ReplayIndex index_;
  std::uint64_t symbols_ = 0;
};

}  // namespace

CheckType repeats_check() {
  return {.name = "repeats",
          .summary = "Does the stream cycle, or replay a stretch of itself?",
          .definition =
              "About one place in 256 bytes, chosen by its content, has the 128 bits from there "
              "remembered; at the start of the stream, every place has. A replay may be shifted by "
              "any number of values, or of bytes if the values fill theirs. Sparser samples are "
              "remembered for longer, so that flat memory finds a replayed buffer nearby and a "
              "period of any length. A replay of under 2 KiB late in the stream can be missed, and "
              "so can one that is shorter than about a thousandth of its lag. The statistic is the "
              "number of matches.",
          .accuracy = "A union bound over all comparisons, for the first match alone.",
          .concerns = "Everyone: values that come twice make samples that are not independent.",
          .references = "Manber, Finding similar files in a large file system, 1994.",
          .make = make_check<Repeats>};
}

}  // namespace rngaudit::battery
