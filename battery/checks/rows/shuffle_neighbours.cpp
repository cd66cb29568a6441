#include <fmt/format.h>

#include <array>

#include "battery/checks/rows/row_counts.hpp"
#include "battery/checks/rows/row_laws.hpp"
#include "battery/checks/rows/shuffle_check.hpp"

namespace rngaudit::battery {
namespace {

constexpr std::size_t kMostNeighbourItems = 1024;

class NeighbourCounter {
 public:
  static constexpr std::array kNames = {"kept", "worst"};

  NeighbourCounter(const engines::RowShape& shape, Against against)
      : shape_(&shape),
        against_(against),
        kept_(succession_chances(shape.width)),
        pairs_(shape.width <= kMostNeighbourItems ? shape.width * shape.width : 0) {}

  void add(Row row, Row /*position*/) {
    engines::Item kept = 0;
    for (std::size_t place = 1; place < row.size(); ++place)
      kept = static_cast<engines::Item>(
          kept + (row[place] == static_cast<engines::Item>(row[place - 1] + 1) ? 1 : 0));
    kept_.add(kept);
    if (pairs_.empty()) return;
    for (std::size_t place = 1; place < row.size(); ++place)
      ++pairs_[row[place - 1] * row.size() + row[place]];
  }

  std::vector<Statistic> statistics(std::uint64_t rows) const {
    return {kept_.judge("a shuffle keeps", "pairs of neighbours together", "",
                        "the items move in clumps, as in cuts and overhand shuffles"),
            pairs_.empty() ? Statistic::skipped(
                                 "", say("is for at most {} items", disclosed(kMostNeighbourItems)))
                           : worst_pair(rows)};
  }

 private:
  // One item follows another in (n - 1)! of the n! orders.
  Statistic worst_pair(std::uint64_t rows) const {
    const std::size_t items = shape_->width;
    WorstCount worst;
    for (std::size_t cell = 0; cell < pairs_.size(); ++cell) {
      if (cell / items != cell % items)
        worst.add({cell, pairs_[cell], rows, 1 / static_cast<double>(items)});
    }
    auto [statistic, cell] = worst.judge();
    statistic.finding = say(
        "{} comes right after {} {}", shuffled_item_text(*shape_, against_, cell.index % items),
        shuffled_item_text(*shape_, against_, cell.index / items, "another"), cell.excess_text());
    return statistic;
  }

  const engines::RowShape* shape_;
  Against against_;
  ScoreCounts kept_;
  std::vector<std::uint64_t> pairs_;
};

}  // namespace

CheckType shuffle_neighbours_check() {
  return {.name = "shuffle-neighbours",
          .summary = "Do neighbours stay together in shuffles?",
          .definition =
              "`kept` is the average number of items i that i + 1 follows at once. `worst` is the "
              "least likely count of any one item right after any other. The `next-` statistics "
              "take each row as a shuffle of the row before it.",
          .accuracy =
              "`kept` has the saddlepoint of an exact law, and `worst` an exact binomial tail with "
              "Bonferroni's bound.",
          .concerns = kShuffleConcerns,
          .references = "The law of `kept` follows from that of derangements.",
          .make = make_check<ShuffleCheck<NeighbourCounter>>,
          .traits = {.is_root_cause = true, .reads_rows_of = {engines::Kind::kShuffles}}};
}

}  // namespace rngaudit::battery
