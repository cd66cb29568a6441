#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "battery/checks/findings.hpp"
#include "battery/checks/own_words.hpp"
#include "battery/checks/patterns/table_search.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/tally/poolable.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

// A relation at lag 0, and the chance that it holds.
struct Rarity {
  RareRelation relation;
  double chance = 0;
};

Rarity rarity_of(const std::string& rare, int bits, int rarity_bits) {
  const std::uint64_t all = UINT64_MAX >> (64 - bits);
  if (rare != "sparse") {
    const int equal = std::min(bits, rarity_bits);
    const std::uint64_t low = all >> (bits - equal);
    return {{.mask = rare == "low" ? low : low << (bits - equal)}, std::ldexp(1, -equal)};
  }
  // As many ones as keep the chance under 1.5 times the one asked for.
  Rarity rarity = {{.mask = all}, std::ldexp(1, -bits)};
  for (double term = rarity.chance;; ++rarity.relation.most_ones, rarity.chance += term) {
    term *= (bits - rarity.relation.most_ones) / (rarity.relation.most_ones + 1.0);
    if (rarity.chance + term > std::ldexp(1.5, -rarity_bits)) return rarity;
  }
}

class RareNeighbours : public MergeableCheckOf<RareNeighbours>, public Poolable {
 public:
  RareNeighbours(const engines::Domain& domain, const Parameters& parameters)
      : words_(domain, parameters),
        reach_(parameters.small_integer("reach")),
        rarity_(rarity_of(parameters.text("rare"), words_.bits(),
                          parameters.small_integer("rarity_bits"))),
        thinning_(std::max(0, parameters.small_integer("rarity_bits") - words_.bits())) {
    for (const std::int64_t lag : parameters.integers("lags")) {
      anchors_.push_back({.lag = static_cast<int>(lag), .first_row = rows_.size()});
      add_rows(static_cast<int>(lag));
      anchors_.back().end_row = rows_.size();
    }
  }

  bool finished() const override { return !words_.unfit().empty(); }

  void consume(const Block& block) override {
    const NarrowWords words = words_.of(block);
    // Words too narrow to be so rare are read only in part, which keeps the cost the same.
    const std::size_t count = words.size() >> thinning_;
    for (Anchor& anchor : anchors_) {
      const std::size_t span = span_of(anchor);
      if (count < span) continue;
      anchor.trials += count - span + 1;
      RareRelation relation = rarity_.relation;
      relation.lag = anchor.lag;
      find_relation(words, relation, reach_, count - anchor.lag - reach_, places_);
      anchor.places += places_.size();
      std::size_t next = anchor.waiting.size();
      anchor.waiting.resize(next + places_.size() * span);
      for (const std::uint32_t place : places_) {
        for (std::size_t at = 0; at < span; ++at)
          anchor.waiting[next++] = words[place - reach_ + at];
      }
    }
    // A later stretch has too few places to be worth tables of its own.
    if (!is_later()) count_waiting(kBatch);
  }

  void merge_with(RareNeighbours& next) {
    for (std::size_t at = 0; at < anchors_.size(); ++at) {
      const std::vector<std::uint64_t>& more = next.anchors_[at].waiting;
      anchors_[at].waiting.insert(anchors_[at].waiting.end(), more.begin(), more.end());
      anchors_[at].trials += next.anchors_[at].trials;
      anchors_[at].places += next.anchors_[at].places;
    }
    count_waiting(kBatch);
  }

  void pool_counts(CountArchive& archive) override {
    count_waiting(1);
    for (Anchor& anchor : anchors_) archive(anchor.trials, anchor.places);
    archive(counts_);
  }

  std::vector<Statistic> evaluate() override {
    count_waiting(1);
    const TableSearch search{.margin = 8 * rarity_.chance,
                             .subject = [this](std::size_t table) { return table_text(table); }};
    std::vector<Statistic> all = finished() ? TableSearch::skipped(words_.unfit())
                                            : search.statistics(counts_, kLeastPlaces);
    all.push_back(worst_count());
    return all;
  }

 private:
  static constexpr std::size_t kBatch = 512;  // Places counted at once, while a row is in cache.
  static constexpr std::uint64_t kLeastPlaces = 2560;
  static constexpr std::size_t kRowTables = 6;  // Three operations, and two bytes of each result.

  // The relation at one lag.
  struct Anchor {
    int lag = 0;
    std::size_t first_row = 0;
    std::size_t end_row = 0;
    std::uint64_t trials = 0;
    std::uint64_t places = 0;            // At which it held.
    std::vector<std::uint64_t> waiting;  // The words around each place that is not yet counted.
  };

  // Two neighbours, by their offsets from the place; or, if those are equal, one by itself.
  struct Row {
    int lag;
    int first;
    int second;
  };

  std::size_t span_of(const Anchor& anchor) const { return anchor.lag + 2 * reach_ + 1; }

  Statistic worst_count() const {
    if (finished()) return Statistic::skipped("count", words_.unfit());
    Statistic worst = Statistic::skipped("count", words_.needs(kLeastPlaces));
    for (const Anchor& anchor : anchors_) {
      if (anchor.trials < kLeastPlaces) continue;
      const double log_p =
          log_worst_of(static_cast<double>(anchors_.size()),
                       log_two_sided(binomial_tails(anchor.trials, rarity_.chance, anchor.places)));
      if (worst.skip_reason.empty() && log_p >= worst.tails.log_right) continue;
      worst = {.name = "count",
               .value = disclosed(binomial_z(anchor.trials, rarity_.chance, anchor.places)),
               .tails = {log_p},
               .finding = say("{}{} {}", condition_text(anchor.lag), words_.explanation_of_x(),
                              times_against(static_cast<double>(anchor.places),
                                            rarity_.chance * static_cast<double>(anchor.trials)))};
    }
    return worst;
  }

  void add_rows(int lag) {
    for (int first = -reach_; first <= lag + reach_; ++first) {
      for (int second = first; second <= lag + reach_; ++second) {
        if (first != 0 || second != lag) rows_.push_back({lag, first, second});
      }
    }
  }

  void count_waiting(std::size_t least_places) {
    for (Anchor& anchor : anchors_) {
      const std::size_t span = span_of(anchor);
      if (anchor.waiting.size() < least_places * span) continue;
      counts_.resize(rows_.size() * kRowTables * 256);
      for (std::size_t row = anchor.first_row; row < anchor.end_row; ++row)
        count_row(row, anchor.waiting, span);
      anchor.waiting.clear();
    }
  }

  void count_row(std::size_t row, std::span<const std::uint64_t> around, std::size_t span) {
    std::uint64_t* const tables = &counts_[row * kRowTables * 256];
    const int high = words_.bits() - 8;
    const auto count = [=](std::size_t operation, std::uint64_t result) {
      ++tables[512 * operation + (result & 255)];
      ++tables[512 * operation + 256 + (result >> high & 255)];
    };
    const std::size_t distance = rows_[row].second - rows_[row].first;
    std::size_t at = rows_[row].first + reach_;
    if (distance == 0) {
      for (; at < around.size(); at += span) count(0, around[at]);
      return;
    }
    for (; at < around.size(); at += span) {
      const std::uint64_t first = around[at], second = around[at + distance];
      count(0, second ^ first);
      count(1, second - first);
      count(2, second + first);
    }
  }

  Text condition_text(int lag) const {
    const RareRelation& relation = rarity_.relation;
    const Text subject = lag == 0 ? "x[n]" : "x[n] xor " + words_.layout().word_text(lag);
    if (relation.most_ones > 0)
      return say("{} has at most {} of its bits set", subject, disclosed(relation.most_ones));
    const int bits = std::popcount(relation.mask);
    if (bits == words_.bits()) return subject + " is 0";
    return say("the {} {} bits of {} are 0", relation.mask & 1 ? "low" : "high", disclosed(bits),
               subject);
  }

  Text table_text(std::size_t table) const {
    constexpr std::array kOperations = {"xor", "-", "+"};
    const Row& row = rows_[table / kRowTables];
    Text result = words_.layout().word_text(row.second);
    if (row.first != row.second) {
      result +=
          say(" {} {}", kOperations[table % kRowTables / 2], words_.layout().word_text(row.first));
    }
    return say("where {}{}, the {} byte of {}", condition_text(row.lag), words_.explanation_of_x(),
               table % 2 == 0 ? "low" : "high", result);
  }

  OwnWords words_;
  int reach_;
  Rarity rarity_;
  int thinning_;
  std::vector<Anchor> anchors_;
  std::vector<Row> rows_;
  std::vector<std::uint64_t> counts_;  // Empty until the first place is counted.
  std::vector<std::uint32_t> places_;
};

}  // namespace

CheckType rare_neighbours_check() {
  return {
      .name = "rare-neighbours",
      .summary = "Next to a rare value, or two that nearly agree, are the others still random?",
      .definition =
          "Finds the places where a value (lag 0), or its exclusive or with the one `lag` later, "
          "is rare: it has few ones, or its low or high bits are all zero. Around each, it takes "
          "every neighbour, and the exclusive or, difference and sum of every two, and counts the "
          "low and the high byte of each in a table. `cell` is the z-score of the most surprising "
          "count, `parity` that of the most biased exclusive or of a byte's bits, and `spread` is "
          "the largest Pearson's chi-square. `count` is the z-score of the number of rare places, "
          "at the lag where it is most surprising.",
      .accuracy =
          "Each byte is uniform whatever the rare value is, so the means are exact. Two bytes of "
          "a table depend on each other only where two rare places overlap, for which each "
          "logarithm of a p-value is shrunk by 8 times the chance of a place. `cell`, `parity` and "
          "`count` "
          "are binomials, `spread` has the guarded chi-square tails, and all have a union bound.",
      .concerns = "Anyone who acts on rare values, and then draws again: rejection, rare events.",
      .references = "Knuth, The Art of Computer Programming, volume 2, section 3.3.2 A.",
      .parameters = {{"rare", "sparse", "What is rare", 0, 0, {"sparse", "low", "high"}},
                     {"rarity_bits", 12, "About one place in 2 to this power is rare", 8, 16},
                     {"lags", IntegerList{0, 1, 2, 3, 4}, "The lags of the rare relations", 0, 16},
                     {"reach", 4, "Neighbours on each side", 1, 16},
                     OwnWords::piece_parameter()},
      .make = make_check<RareNeighbours>};
}

}  // namespace rngaudit::battery
