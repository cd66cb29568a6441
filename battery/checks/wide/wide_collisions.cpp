#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "battery/checks/findings.hpp"
#include "battery/checks/sifting_check.hpp"
#include "battery/checks/wide/key_table.hpp"
#include "battery/checks/wide/sampling_plan.hpp"
#include "battery/kernels/sort.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/stats/occupancy.hpp"
#include "battery/views/words.hpp"

// O'Neill's birthday test. Random 64-bit values repeat now and then, and a generator that hashes a
// 64-bit counter one to one never does. Seeing that takes some 2^35 values, more than memory holds;
// but equal values pass a sieve together, so a sieve's sample shows the same rate of repeats.
//
// Whatever came before, a perfect source's next kept key is uniform over the cells of its bucket,
// so it is found there with a chance of (keys in the bucket) / (cells of a bucket). The repeats are
// a sum of such coins, and their mean is known from the table's own counts.
namespace rngaudit::battery {
namespace {

std::uint64_t sort_and_count_repeats(std::vector<std::uint64_t>& keys) {
  Sorter()(keys);
  return count_repeats<std::uint64_t>(keys);
}

// The factor nearest 1, in steps of `step`, by which a Poisson mean must change for the count to
// have a tail below the level 19 times in 20. Absent if none does.
std::optional<double> factor_found(double mean, double log_level, double step) {
  const bool upwards = step > 0;
  const auto tail = [upwards](double of_mean, std::int64_t count) {
    const Tails tails = poisson_tails(of_mean, count);
    return upwards ? tails.log_right : tails.log_left.value_or(0);
  };
  auto failing = static_cast<std::int64_t>(mean);
  while (failing >= 0 && tail(mean, failing) >= log_level) failing += upwards ? 1 : -1;
  if (failing < 0) return {};
  for (int steps = 1;; ++steps) {
    const double factor = std::max(0.0, 1 + steps * step);
    if (tail(factor * mean, failing) >= std::log(0.95)) return factor;
  }
}

constexpr const char* kOfASample =
    " (in a sample of the range, which shows a rate that is spread evenly over all values, and can "
    "miss a few values that come too often)";

class WideCollisions : public SiftingCheck {
 public:
  WideCollisions(const engines::Domain& domain, const Parameters& parameters)
      : domain_(domain),
        wanted_repeats_(static_cast<double>(parameters.integer("repeats"))),
        plan_(domain, parameters.integer(kMemoryParameter), wanted_repeats_) {}

  Need need(double log_alpha) const override {
    constexpr double kTails = 6;
    constexpr double kMargin = 1.03;  // The mean depends a little on how many keys are kept.
    const double decisive = kMargin * (std::log(kTails) - log_alpha);
    return {plan_.values_for(decisive), plan_.values_for(std::max(decisive, wanted_repeats_))};
  }

  engines::Sieve sieve() const override { return plan_.sieve; }

  void consume(const Block& block) override {
    if (values_ < kWholeValues) {
      if (start_has_values()) {
        start_.insert(start_.end(), block.values().begin(), block.values().end());
      } else {
        append_kept(engines::Sieve::for_domain(domain_), block, start_);
      }
    }
    kept_of_block_.clear();
    append_kept(plan_.sieve, block, kept_of_block_);
    consume_sifted(kept_of_block_, block.size());
  }

  void consume_sifted(std::span<const std::uint64_t> kept, std::uint64_t values) override {
    values_ += values;
    if (values_ >= kWholeValues && !settled_start_) {
      settled_start_ = of_start();
      start_ = std::vector<std::uint64_t>();
    }
    keys_ += plan_.sieve.keys_in(values);
    kept_ += kept.size();
    if (!table_) {
      // The first keys would touch every page of the table, which a short run need not pay for.
      const std::size_t most_waiting = std::min<std::uint64_t>(plan_.buckets, kWholeValues / 2);
      const auto early = kept.first(std::min(kept.size(), most_waiting - waiting_.size()));
      waiting_.insert(waiting_.end(), early.begin(), early.end());
      if (waiting_.size() < most_waiting) return;
      table_.emplace(plan_.sieve, plan_.buckets, workers());
      table_->add(std::exchange(waiting_, {}));
      kept = kept.subspan(early.size());
    }
    table_->add(kept);
  }

  std::vector<Statistic> evaluate() override {
    return {of_sample(), settled_start_ ? *settled_start_ : of_start(), of_sample_size()};
  }

  std::vector<RuledOut> rules_out(double log_level) const override {
    const std::optional<double> more = factor_found(expected(), log_level, 0.05);
    const std::optional<double> fewer = factor_found(expected(), log_level, -0.05);
    if (!more || !fewer) return {};
    // The rate in a sample is that of the stream only if its repeats fall on keys at random. A few
    // keys that come far too often, or a late flaw that a full table no longer takes in, need not
    // show.
    const bool sees_all = plan_.sieve.kept_part() == 1 && !table_;
    const auto bound = [&](const char* kind, double factor, const std::string& text) {
      return RuledOut{.kind = kind,
                      .bound = factor,
                      .text = text + (sees_all ? "" : kOfASample),
                      .larger_is_stronger = factor < 1,
                      .severity = subtle_severity(),
                      .subject = sees_all ? BoundSubject::kSource : BoundSubject::kSample};
    };
    const auto text = [&](double factor, const char* side) {
      return fmt::format("{} that repeat {} {:.3g} times as often as they should", key_name(), side,
                         factor);
    };
    return {
        bound("missing-repeats", *fewer,
              *fewer < 0.01 ? key_name() + " that never repeat" : text(*fewer, "never, or up to")),
        bound("excess-repeats", *more, text(*more, "at least"))};
  }

 private:
  static void append_kept(const engines::Sieve& sieve, const Block& block,
                          std::vector<std::uint64_t>& kept) {
    std::array<std::uint64_t, engines::Sieve::kPieceValues + 1> keys;
    for (auto rest = block.values(); !rest.empty();) {
      const auto piece = rest.first(std::min(rest.size(), engines::Sieve::kPieceValues));
      kept.insert(kept.end(), keys.begin(), keys.begin() + sieve.sift_piece(piece, keys.data()));
      rest = rest.subspan(piece.size());
    }
  }

  bool start_has_values() const { return domain_.bits() > 16; }

  // Bounds need it as a plain string.
  std::string key_name() const {
    const std::size_t joined = plan_.sieve.values_per_key;
    return joined == 1   ? "values"
           : joined == 2 ? "pairs of values"
                         : fmt::format("groups of {} values", joined);
  }

  Text key_text() const { return disclosed(key_name()); }

  // No simulation notices a wrong rate among keys that all but never repeat.
  Severity subtle_severity() const {
    return plan_.sieve.possible_keys() >> 56 > 0 ? Severity::kMinor : Severity::kMajor;
  }

  double expected() const {
    return table_ ? table_->comparisons() / plan_.cells()
                  : expected_collisions(static_cast<double>(waiting_.size()), plan_.cells());
  }

  static Statistic repeat_statistic(const char* name, const Text& subject, const char* place,
                                    std::uint64_t repeats, double expected, const Tails& tails) {
    const auto count = static_cast<double>(repeats);
    const Text counts = "one came again " + times_against(count, expected);
    return {.name = name,
            .value = disclosed(count),
            .tails = tails,
            .finding = say("{} repeat too {}: {}, {}", subject,
                           count < expected
                               ? "seldom, as when the state is no wider than they are"
                               : "often, as when some can never occur, or the period is short",
                           place, counts),
            .note = say("{:.3g} expected", disclosed(expected)),
            .data = disclosed(PlotData{{"expected_repeats", {expected}}})};
  }

  Statistic of_sample() {
    if (table_) table_->catch_up();
    const std::uint64_t repeats = table_ ? table_->repeats() : sort_and_count_repeats(waiting_);
    const double mean = expected();
    if (repeats == 0 && mean < 1) {
      return Statistic::skipped("sample", needs(plan_.values_for(1), values_));
    }
    Statistic statistic = repeat_statistic("sample", key_text(), "in a sample", repeats, mean,
                                           poisson_tails(mean, repeats));
    if (*statistic.value < 100 * mean) statistic.severity = subtle_severity();
    return statistic;
  }

  Statistic of_start() {
    if (start_.size() < 100) return Statistic::skipped("start", needs(100, start_.size(), "keys"));
    const auto cells =
        static_cast<double>(start_has_values() ? domain_.size() : plan_.sieve.possible_keys());
    const std::uint64_t repeats = sort_and_count_repeats(start_);
    return repeat_statistic("start", start_has_values() ? "values" : key_text(),
                            "at the start of the stream", repeats,
                            expected_collisions(static_cast<double>(start_.size()), cells),
                            collision_tails(start_.size(), cells, repeats));
  }

  // Without this, a source that shuns the sieve would pass unseen.
  Statistic of_sample_size() const {
    const double part = plan_.sieve.kept_part();
    if (part == 1) return Statistic::skipped("sample-size", "the sample holds every key");
    if (keys_ == 0) return Statistic::skipped("sample-size", needs(1, 0, "key"));
    return {.name = "sample-size",
            .value = disclosed(static_cast<double>(kept_)),
            .tails = binomial_tails(keys_, part, kept_),
            .finding =
                say("{} are not uniform: they fell in a fixed part of their range {}", key_text(),
                    times_against(static_cast<double>(kept_), static_cast<double>(keys_) * part))};
  }

  engines::Domain domain_;
  double wanted_repeats_;
  SamplingPlan plan_;
  std::uint64_t values_ = 0;
  std::uint64_t keys_ = 0;
  std::uint64_t kept_ = 0;
  std::vector<std::uint64_t> start_;
  std::optional<Statistic> settled_start_;
  std::vector<std::uint64_t> kept_of_block_;
  std::vector<std::uint64_t> waiting_;  // The kept keys, until there is a table.
  std::optional<KeyTable> table_;
};

}  // namespace

CheckType wide_collisions_check() {
  return {
      .name = "wide-collisions",
      .summary = "Over terabytes, do values of up to 64 bits repeat as often as they should?",
      .definition =
          "A key is a value, or as many values of up to 32 bits as fit in 64. A hash chooses a "
          "fixed part of all keys, and each of those is looked up in a table and stored while "
          "there "
          "is room. `sample` counts those that were found, and `sample-size` all that were chosen. "
          "`start` counts the repeats among the first 2^20 values, or their keys if they have 16 "
          "bits or fewer. A run is incomplete until `repeats` repeats are expected.",
      .accuracy =
          "The repeats are a sum of coins whose chances the table's size gives, so a Poisson law "
          "with their mean is conservative in both tails. The sample's size is an exact binomial.",
      .concerns = "Anyone who draws more values than the square root of the range.",
      .references = "O'Neill, A birthday test: quickly failing some popular PRNGs, 2018.",
      .parameters = {{kMemoryParameter, std::int64_t{1} << 30, "The most bytes of memory to use",
                      0x1p20, 0x1p50},
                     {"repeats", 64, "How many repeats a perfect source should give", 8, 10000}},
      .make = make_check<WideCollisions>};
}

}  // namespace rngaudit::battery
