#include <fmt/format.h>

#include <bit>
#include <cmath>
#include <numbers>

#include "battery/checks/findings.hpp"
#include "battery/kernels/scan.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/mergeable_check.hpp"
#include "battery/views/tokens.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

// Words whose low bits are clear are anchors, so a repeated stretch has the same anchors both
// times. The 128 bits after an anchor are filed in a table that forgets. Ever smaller parts of
// them, chosen by their hash, are also filed in tables that therefore remember longer.
class Repeats : public MergeableCheckOf<Repeats> {
 public:
  Repeats(const engines::Domain& domain, const Parameters&)
      : tokens_(domain),
        run_(static_cast<std::size_t>(
            std::ceil(128 / std::log2(static_cast<double>(tokens_.range()))))) {}

  void consume(const Block& block) override {
    const auto words = tokens_.of(block);
    if (words.size() <= run_) return;
    count_ += words.size();
    find_clear(words.first(words.size() - run_), (1 << kAnchorBits) - 1, anchors_);
    const double values_per_word =
        static_cast<double>(block.size()) / static_cast<double>(words.size());
    if (!is_later()) seen_.clear();
    const std::size_t known = seen_.size();
    for (const std::uint32_t place : anchors_) {
      const auto offset = static_cast<std::uint32_t>(place * values_per_word);
      seen_.push_back(anchor_at(words.subspan(place + 1, run_), block.start() + offset));
    }
    file_all(std::span(seen_).subspan(known));
  }

  auto fields() {
    return std::tie(tables_, seen_, firsts_, count_, matches_, first_, first_level_, last_position_,
                    since_first_, since_last_);
  }

  // While nothing matches, only the last entry of each slot matters. After a match the order of all
  // anchors does, and they are filed again.
  void merge_with(Repeats& next) {
    count_ += next.count_;
    bool has_match = matches_ > 0 || next.matches_ > 0;
    for (std::size_t level = 0; level < std::min(tables_.size(), next.firsts_.size()); ++level) {
      for (std::size_t slot = 0; slot < kSlots; ++slot) {
        has_match |= tables_[level][slot].matches(next.firsts_[level][slot]);
      }
    }
    if (has_match) return file_all(next.seen_);
    tables_.resize(std::max(tables_.size(), next.tables_.size()), Table(kSlots));
    for (std::size_t level = 0; level < next.tables_.size(); ++level) {
      for (std::size_t slot = 0; slot < kSlots; ++slot) {
        if (const Entry& last = next.tables_[level][slot]; last.is_used())
          tables_[level][slot] = last;
      }
    }
  }

  std::vector<Statistic> evaluate() override {
    if (count_ < 256) return {Statistic::skipped("", needs(256, count_, "words"))};
    if (matches_ == 0) return {Statistic{}};
    const bool never_ends = since_first_ > 16 && since_last_ < 16;
    const std::string where = fmt::format(
        "near value {}, it repeats what it gave {}{} values earlier", format_count(first_.position),
        tokens_.skip_values() ? "about " : "", format_count(first_.lag));
    return {{.value = static_cast<double>(matches_),
             .tails = {log_chance_of_a_match()},
             .finding = never_ends ? "the stream is periodic: " + where
                                   : "the stream replays a block: " + where}};
  }

  // A cycle shows if an anchor of the part that comes twice is remembered for a whole turn. Some
  // table gets 0.2 to 3.2 anchors a slot in a turn, so of a twentieth of a turn it keeps 25 or
  // more; in a short stream, the first table keeps 8. Narrow values may need a turn for each value
  // of a word to fall into the same words again, so there a word counts as half a value. A short
  // cycle may have no anchor, but then the stream has none.
  std::vector<RuledOut> rules_out(double log_level) const override {
    const std::uint64_t twice = std::max<std::uint64_t>(count_ / 20, 10 << kAnchorBits);
    if (count_ < 2 * twice || tables_.empty() || log_chance_of_a_match() >= log_level) return {};
    const std::uint64_t length = (count_ - twice) / (tokens_.are_values() ? 1 : 2);
    return {{.kind = "cycle",
             .bound = static_cast<double>(length),
             .text = fmt::format("a cycle of up to {} values", format_count(length))}};
  }

 private:
  // Some two places would have had to agree in 128 bits, and the earlier to be an anchor.
  double log_chance_of_a_match() const {
    const double pairs = std::pow(static_cast<double>(count_), 2) / (1 << (kAnchorBits - 1));
    return log_worst_of(pairs, -128 * std::numbers::ln2);
  }

  struct Entry {
    std::uint64_t key_low = 0;
    std::uint64_t key_high = 0;
    std::uint64_t position = UINT64_MAX;

    auto fields() { return std::tie(key_low, key_high, position); }
    bool is_used() const { return position != UINT64_MAX; }
    bool matches(const Entry& other) const {
      return key_low == other.key_low && key_high == other.key_high && is_used() && other.is_used();
    }
  };
  using Table = std::vector<Entry>;
  struct Anchor {
    Entry entry;
    std::uint32_t slot = 0;
    int top_level = 0;

    auto fields() { return std::tie(entry, slot, top_level); }
  };
  struct Match {
    std::uint64_t position = 0;
    std::uint64_t lag = 0;

    auto fields() { return std::tie(position, lag); }
  };

  static constexpr int kAnchorBits = 6;
  static constexpr int kBitsPerLevel = 4;
  static constexpr int kSlotBits = 12;
  static constexpr std::size_t kSlots = 1 << kSlotBits;
  static constexpr int kLevels = 10;

  // The key has the words as the digits of one number, which modulo 2^128 takes no key over twice
  // its share.
  Anchor anchor_at(std::span<const std::uint64_t> words, std::uint64_t position) const {
    Uint128 key = 0;
    for (const std::uint64_t word : words) key = key * tokens_.range() + word;
    const auto low = static_cast<std::uint64_t>(key), high = static_cast<std::uint64_t>(key >> 64);
    const std::uint64_t hash = (low ^ high ^ (low ^ high) >> 32) * 0x9e3779b97f4a7c15;
    return {{low, high, position},
            static_cast<std::uint32_t>(hash >> (64 - kSlotBits)),
            std::min(kLevels - 1, std::countr_zero(hash ^ hash >> 32) / kBitsPerLevel)};
  }

  void file_all(std::span<const Anchor> anchors) {
    for (const auto& [now, slot, top] : anchors) {
      while (std::ssize(tables_) <= top) {
        tables_.emplace_back(kSlots);
        if (is_later()) firsts_.emplace_back(kSlots);
      }
      for (int level = 0; level <= top; ++level) {
        Entry& last = tables_[level][slot];
        if (last.matches(now)) note(level, now.position, now.position - last.position);
        if (is_later() && !last.is_used()) firsts_[level][slot] = now;
        last = now;
      }
      if (matches_ > 0 && top >= first_level_) ++since_first_, ++since_last_;
    }
  }

  void note(int level, std::uint64_t position, std::uint64_t lag) {
    if (matches_ > 0 && position == last_position_) return;
    if (matches_++ == 0) first_ = {position, lag}, first_level_ = level;
    last_position_ = position;
    since_last_ = 0;
  }

  Tokens tokens_;
  std::size_t run_;  // Words to a key.
  std::vector<std::uint32_t> anchors_;
  std::vector<Table> tables_;
  std::vector<Anchor> seen_;   // Of this block, or of all of a later stretch.
  std::vector<Table> firsts_;  // In a later stretch: the first entry that each slot had.
  std::uint64_t count_ = 0;
  std::uint64_t matches_ = 0;
  Match first_;
  int first_level_ = 0;
  std::uint64_t last_position_ = 0;
  // Anchors that the first match's table saw since the first match, and since the last.
  std::uint64_t since_first_ = 0;
  std::uint64_t since_last_ = 0;
};

}  // namespace

CheckType repeats_check() {
  return {.name = "repeats",
          .summary = "Does the stream cycle, or replay a stretch of itself?",
          .definition =
              "One place in 64, chosen by its content, has the 128 bits after it remembered. "
              "Sparser samples are remembered for longer, so that flat memory finds a replayed "
              "buffer nearby and a period of any length. The statistic is the number of matches.",
          .accuracy = "A union bound over all pairs of places, for the first match alone.",
          .concerns = "Everyone: values that come twice make samples that are not independent.",
          .references = "Manber, Finding similar files in a large file system, 1994.",
          .make = make_check<Repeats>};
}

}  // namespace rngaudit::battery
