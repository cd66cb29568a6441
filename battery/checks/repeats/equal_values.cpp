#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "battery/checks/findings.hpp"
#include "battery/kernels/scan.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/stats/histogram.hpp"
#include "battery/tally/poolable.hpp"
#include "battery/views/match_units.hpp"

namespace rngaudit::battery {
namespace {

class EqualValues : public MergeableCheckOf<EqualValues>, public Poolable {
 public:
  EqualValues(const engines::Domain& domain, const Parameters& parameters)
      : units_(domain),
        sample_bits_(parameters.small_integer("sample_bits")),
        slot_bits_(kLagBits - sample_bits_) {}

  void consume(const Block& block) override {
    const auto words = units_.of(block);
    last_seen_.resize(std::size_t{1} << slot_bits_);
    matches_.resize(kLags + 1);
    find_clear(words, (std::uint64_t{1} << sample_bits_) - 1, places_);
    note_place(block);
    Sighting* const table = last_seen_.data();
    const int slot_bits = slot_bits_;
    const std::uint64_t start = position_;
    const bool is_near_seam = is_later() && start < kFirstPosition + kLags;
    const auto starts =
        units_.are_values() ? std::span<const std::uint32_t>() : block.word_starts();
    if (!starts.empty()) first_values_.resize(last_seen_.size());
    for (const std::uint32_t place : places_) {
      const Sighting now{words[place], start + place};
      const std::size_t slot = slot_of(now.word, slot_bits);
      Sighting& last = table[slot];
      std::uint64_t first_value = 0, values_apart = 0;
      if (!starts.empty()) {
        first_value = block.start() + starts[place];
        values_apart = first_value - std::exchange(first_values_[slot], first_value);
      }
      if (is_near_seam && last.position == 0) firsts_.push_back({now, first_value});
      match(last, now, run_start_, values_apart);
      last = now;
    }
    position_ += words.size();
    sampled_ += places_.size();
  }

  void merge_with(EqualValues& next) {
    const std::uint64_t offset = position_ - kFirstPosition;
    if (next.first_value_ != next_value_) run_start_ = position_;
    first_values_.resize(std::max(first_values_.size(), next.first_values_.size()));
    for (const auto& [first, first_value] : next.firsts_) {
      const std::size_t slot = slot_of(first.word, slot_bits_);
      match(last_seen_[slot], {first.word, offset + first.position},
            first.position < next.first_run_end_ ? run_start_ : position_,
            first_values_.empty() ? 0 : first_value - first_values_[slot]);
    }
    if (next.run_start_ > 0) run_start_ = offset + next.run_start_;
    next_value_ = next.next_value_;
    across_gaps_.resize(std::max(across_gaps_.size(), next.across_gaps_.size()));
    add_counts(across_gaps_, next.across_gaps_);
    for (std::size_t slot = 0; slot < next.last_seen_.size(); ++slot) {
      const Sighting& last = next.last_seen_[slot];
      if (last.position == 0) continue;
      last_seen_[slot] = {last.word, offset + last.position};
      if (!next.first_values_.empty()) first_values_[slot] = next.first_values_[slot];
    }
    add_counts(matches_, next.matches_);
    for (const auto& [lag, distances] : next.distances_) distances_[lag].widen(distances);
    position_ = offset + next.position_;
    sampled_ += next.sampled_;
  }

  // Streams that are shorter than kLags have fewer matches than one of their joint length.
  void pool_counts(CountArchive& archive) override {
    std::uint64_t words = position_ - kFirstPosition;
    archive(matches_, across_gaps_, sampled_, words);
    position_ = kFirstPosition + words;
  }

  std::vector<Statistic> evaluate() override {
    if (sampled_ < 100) {
      const Text reason =
          needs_words(units_.layout(), 100 << sample_bits_, position_ - kFirstPosition);
      return {Statistic::skipped("lag", reason), Statistic::skipped("any-lag", reason)};
    }
    const double per_lag = static_cast<double>(sampled_) / static_cast<double>(units_.range());
    const auto lags = static_cast<double>(std::min(kLags, position_ - kFirstPosition));
    const auto worst = std::ranges::max_element(matches_);
    const std::uint64_t total = total_of(matches_);
    const Text unit = units_.explanation();
    return {{.name = "lag",
             .value = disclosed(static_cast<double>(*worst)),
             .tails = {log_worst_of(lags, poisson_tails(per_lag, *worst).log_right)},
             .finding = lag_finding(worst - matches_.begin(), per_lag) + unit},
            {.name = "any-lag",
             .value = disclosed(static_cast<double>(total)),
             .tails = {poisson_tails(per_lag * lags, total).log_right},
             .finding = say("values come twice: a recent one was seen again {}{}",
                            times_against(static_cast<double>(total), per_lag * lags), unit)}};
  }

 private:
  struct Sighting {
    std::uint64_t word = 0;
    std::uint64_t position = 0;
  };

  // In a later stretch: one that may match a word before it.
  struct First {
    Sighting sighting;
    std::uint64_t first_value = 0;
  };

  // How many values apart the matches at one lag were.
  struct Distances {
    std::uint64_t least = UINT64_MAX;
    std::uint64_t most = 0;

    void widen(const Distances& other) {
      least = std::min(least, other.least);
      most = std::max(most, other.most);
    }
  };

  static constexpr int kLagBits = 16;
  static constexpr std::uint64_t kLags = 1 << kLagBits;
  static constexpr std::uint64_t kFirstPosition = kLags + 1;  // Out of reach of an empty slot.

  static std::size_t slot_of(std::uint64_t word, int slot_bits) {
    return word * 0x9e3779b97f4a7c15 >> (64 - slot_bits);
  }

  void note_place(const Block& block) {
    if (next_value_ == 0) {
      first_value_ = block.start();
    } else if (block.start() != next_value_) {
      run_start_ = position_;
      first_run_end_ = std::min(first_run_end_, position_);
    }
    next_value_ = block.end();
  }

  // `values_apart` is 0 where the lag in words tells it.
  void match(const Sighting& last, const Sighting& now, std::uint64_t run_start,
             std::uint64_t values_apart) {
    if (last.word != now.word || now.position - last.position > kLags) return;
    ++matches_[now.position - last.position];
    if (last.position >= run_start) {
      if (values_apart > 0)
        distances_[now.position - last.position].widen({values_apart, values_apart});
      return;
    }
    across_gaps_.resize(kLags + 1);
    ++across_gaps_[now.position - last.position];
  }

  // A pool has only the counts, and so no distances.
  Text earlier_text(std::size_t lag) const {
    const auto found = distances_.find(lag);
    if (found == distances_.end() || found->second.least != found->second.most)
      return units_.layout().word_text(-static_cast<std::int64_t>(lag));
    return say("x[n-{}]", disclosed(found->second.least));
  }

  // A match across a gap in the share is as unlikely as any other, but its true lag is longer.
  Text lag_finding(std::size_t lag, double expected) const {
    const std::uint64_t across = across_gaps_.empty() ? 0 : across_gaps_[lag];
    if (2 * across > matches_[lag]) {
      return "values come twice: one from an earlier part of the stream was seen again " +
             times_against(static_cast<double>(matches_[lag]), expected);
    }
    return say("values come twice: x[n] = {} was seen {}", earlier_text(lag),
               times_against(static_cast<double>(matches_[lag] - across), expected));
  }

  MatchUnits units_;
  int sample_bits_;
  int slot_bits_;
  std::vector<std::uint32_t> places_;
  std::vector<Sighting> last_seen_;
  std::vector<std::uint64_t> matches_;  // By lag.
  // Where words are dropped: the place in the stream of each slot's word, and the distances by lag.
  std::vector<std::uint64_t> first_values_;
  std::map<std::uint64_t, Distances> distances_;
  std::uint64_t position_ = kFirstPosition;
  std::uint64_t sampled_ = 0;
  std::vector<First> firsts_;
  std::vector<std::uint64_t> across_gaps_;  // Those of matches_ that span a gap; or empty.
  // In the stream: the first value that was read, and the one after the last.
  std::uint64_t first_value_ = 0;
  std::uint64_t next_value_ = 0;
  // Among the words that were read: the first gap, and the last.
  std::uint64_t first_run_end_ = UINT64_MAX;
  std::uint64_t run_start_ = 0;
};

}  // namespace

CheckType equal_values_check() {
  return {
      .name = "equal-values",
      .summary = "Do single values come again too soon?",
      .definition =
          "It counts values that equal one at most 65,536 places before. `lag` is the largest "
          "count at any one distance, and `any-lag` is their sum.",
      .accuracy =
          "Each value is matched by the one a given distance later with a known chance, so "
          "Poisson tails apply, with a union bound over the distances. The table forgets some "
          "values, which only lowers the counts.",
      .concerns = "Anyone who needs distinct values: keys, identifiers, samples without ties.",
      .references = "Knuth, The Art of Computer Programming, volume 2, section 3.3.2 I.",
      .parameters = {{"sample_bits", 0, "Follow only values with this many low bits clear", 0, 12}},
      .make = make_check<EqualValues>};
}

}  // namespace rngaudit::battery
