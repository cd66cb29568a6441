#include <fmt/format.h>
#include <xxhash.h>

#include <cmath>

#include "battery/checks/findings.hpp"
#include "battery/checks/rows/row_check.hpp"
#include "battery/kernels/sort.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/stats/occupancy.hpp"
#include "support/phrases.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

constexpr engines::KindSet kRepeatedKinds = {engines::Kind::kShuffles, engines::Kind::kDraws,
                                             engines::Kind::kTokens};

class RepeatedRows final : public RowCheck {
 public:
  RepeatedRows(const engines::Domain&, const Parameters& parameters)
      : RowCheck(kRepeatedKinds, {""}), most_kept_(parameters.integer("rows")) {}

  std::vector<RuledOut> rules_out(double log_level) const override {
    if (rows() < 2 || compared_ > 0 || std::log(expected_repeats()) >= log_level) return {};
    return {{"row-repeat", 1, fmt::format("any {} that comes twice", noun()), false}};
  }

 private:
  // A key is a row's hash above its line, so that equal rows sort together, the earliest first.
  static constexpr int kLineBits = 40;
  static constexpr int kHashBits = 128 - kLineBits;

  static std::uint64_t line_of(Uint128 key) {
    return static_cast<std::uint64_t>(key) & ((std::uint64_t{1} << kLineBits) - 1);
  }

  void start() override { rows_of_length_.resize(shape().width + 1); }

  void add(Row row, std::uint64_t line) override {
    const XXH128_hash_t hash = XXH3_128bits(row.data(), row.size_bytes());
    fresh_.push_back((Uint128{hash.high64} << 64 | hash.low64) << kLineBits | line_of(line));
    const bool is_whole = row.back() != engines::kNoItem;
    ++rows_of_length_[is_whole ? row.size()
                               : std::ranges::find(row, engines::kNoItem) - row.begin()];
    if (fresh_.size() >= std::max(most_kept_ / 8, std::size_t{1})) look_for_repeats();
  }

  void note_repeat(Uint128 first, Uint128 again) {
    ++repeats_;
    if (second_line_ != 0 && second_line_ <= line_of(again)) return;
    first_line_ = line_of(first);
    second_line_ = line_of(again);
  }

  // Compares the fresh rows with each other and with those kept, and keeps them if there is room.
  void look_for_repeats() {
    const auto batch = static_cast<double>(fresh_.size());
    if (is_full_) compared_ += batch * (static_cast<double>(kept_.size()) + (batch - 1) / 2);
    if (!is_full_) rows_all_compared_ += batch;
    sort_(fresh_);
    std::size_t distinct = 0;
    auto known = kept_.begin();
    for (const Uint128 key : fresh_) {
      const Uint128 hash = key >> kLineBits;
      while (known != kept_.end() && *known >> kLineBits < hash) ++known;
      if (known != kept_.end() && *known >> kLineBits == hash) {
        note_repeat(*known, key);
      } else if (distinct > 0 && fresh_[distinct - 1] >> kLineBits == hash) {
        note_repeat(fresh_[distinct - 1], key);
      } else {
        fresh_[distinct++] = key;
      }
    }
    if (!is_full_) keep(distinct);
    is_full_ = kept_.size() >= most_kept_;
    fresh_.clear();
  }

  // Merges from the top down, in place. Pages that are reserved cost nothing until they are used.
  void keep(std::size_t count) {
    std::size_t old = kept_.size();
    if (old + count > most_kept_ / 16) kept_.reserve(most_kept_ + most_kept_ / 8 + 1);
    kept_.resize(old + count);
    for (std::size_t out = kept_.size(); count > 0;)
      kept_[--out] = old > 0 && kept_[old - 1] > fresh_[count - 1] ? kept_[--old] : fresh_[--count];
  }

  // Two different rows may have one hash, which the chance allows for.
  double possible_rows(std::size_t length) const {
    const double bits = shape().row_bits(length);
    return bits < 40 ? std::round(std::exp2(bits)) : 1 / (std::exp2(-bits) + std::exp2(-kHashBits));
  }

  bool have_one_length() const { return rows_of_length_.back() == rows(); }

  double expected_repeats() const {
    if (compared_ > 0 && have_one_length()) {
      const double possible = possible_rows(shape().width);
      return expected_collisions(rows_all_compared_, possible) + compared_ / possible;
    }
    double sum = 0;
    for (std::size_t length = 0; length < rows_of_length_.size(); ++length) {
      if (rows_of_length_[length] < 2) continue;
      const double possible = possible_rows(length);
      const auto count = static_cast<double>(rows_of_length_[length]);
      sum += possible < 2 ? count - 1 : expected_collisions(count, possible);
    }
    return sum;
  }

  Text too_many_text(double expected) const {
    Text text = say("lines {} and {} hold the same {}", count_text(first_line_),
                    count_text(second_line_), noun_text());
    if (repeats_ == 1) return say("{}, which has a chance of {:.1e}", text, disclosed(expected));
    text += say(", and a {} repeats {}", noun_text(),
                times_against(static_cast<double>(repeats_), expected));
    constexpr std::uint64_t kFewestForEstimate = 4;
    if (repeats_ < kFewestForEstimate || compared_ > 0) return text;
    double few = 0, many = kHashBits;
    for (int round = 0; round < 40; ++round) {
      const double bits = (few + many) / 2;
      (expected_collisions(static_cast<double>(rows()), std::exp2(bits)) >
               static_cast<double>(repeats_)
           ? few
           : many) = bits;
    }
    if (repeats_ + 1 == rows())
      return say("every {} is the same, as from a fixed seed", noun_text());
    return say("{}: as if they came from a seed of only about {}", text,
               disclosed(count_of(std::llround(std::max(many, 1.0)), "bit")));
  }

  std::vector<Statistic> statistics() override {
    if (!fresh_.empty()) look_for_repeats();
    if (rows() < 2) return {Statistic::skipped("", needs(2, rows(), "rows"))};
    const double expected = expected_repeats();
    const double possible = possible_rows(shape().width);
    Statistic statistic{.value = disclosed(static_cast<double>(repeats_))};
    // Whatever came before it, a row repeats with at most the chance that the mean counts for it.
    statistic.tails = compared_ == 0 && have_one_length()
                          ? collision_tails(rows(), possible, repeats_)
                          : Tails{poisson_tails(expected, repeats_).log_right};
    if (static_cast<double>(repeats_) < expected) {
      statistic.finding =
          say("a {} repeats only {}: they are not independent, or repeats were removed",
              noun_text(), times_against(*statistic.value, expected));
    } else if (static_cast<double>(rows()) > 4 * possible) {
      statistic.finding =
          say("only {} of the {} possible {}s ever come", count_text(rows() - repeats_),
              count_text(std::llround(possible)), noun_text());
    } else {
      statistic.finding = too_many_text(expected);
      // Other tests would count the same rows twice.
      statistic.plainness = 1;
    }
    if (compared_ > 0) {
      statistic.note = say("later rows are compared with the first {}, and with their neighbours",
                           count_text(kept_.size()));
    }
    return {statistic};
  }

  std::size_t most_kept_;
  Sorter sort_;
  std::vector<Uint128> kept_;  // Sorted, and all different.
  std::vector<Uint128> fresh_;
  bool is_full_ = false;
  double rows_all_compared_ = 0;
  double compared_ = 0;  // The pairs that were compared once `kept_` was full.
  std::vector<std::uint64_t> rows_of_length_;
  std::uint64_t repeats_ = 0;
  std::uint64_t first_line_ = 0;  // These two are of the earliest repeat.
  std::uint64_t second_line_ = 0;
};

}  // namespace

CheckType repeated_rows_check() {
  return {
      .name = "repeated-rows",
      .summary = "Does a token, a shuffle or a draw come twice more often than chance allows?",
      .definition =
          "The statistic is the number of rows that equal an earlier one, by a hash of 88 bits. "
          "The finding gives the lines of the first, and the size of a seed that would repeat "
          "so often.",
      .accuracy = "A Poisson law with the exact mean, which has wider tails than the true law.",
      .concerns =
          "Everyone: a token that comes twice is no secret and no key, and a small seed lets a "
          "player work out the deck.",
      .references = "Knuth, TAOCP vol. 2, 3.3.2 I.",
      .parameters = {{"rows", std::int64_t{1} << 24,
                      "How many different rows are kept for comparison, at 20 bytes each", 16,
                      0x1p32}},
      .make = make_check<RepeatedRows>,
      .traits = {.is_root_cause = true, .reads_rows_of = kRepeatedKinds}};
}

}  // namespace rngaudit::battery
