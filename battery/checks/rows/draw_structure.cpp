#include <fmt/format.h>

#include <utility>

#include "battery/checks/findings.hpp"
#include "battery/checks/rows/row_check.hpp"
#include "battery/checks/rows/row_counts.hpp"
#include "battery/checks/rows/row_laws.hpp"

namespace rngaudit::battery {
namespace {

class DrawStructure final : public RowCheck {
 public:
  DrawStructure(const engines::Domain&, const Parameters&)
      : RowCheck({engines::Kind::kDraws}, {"consecutive", "next", "pairs", "places"}) {}

 private:
  static constexpr std::size_t kMostCells = std::size_t{1} << 20;
  static constexpr std::size_t kLongestForPairs = 32;

  void start() override {
    const std::size_t items = shape().items(), width = shape().width;
    consecutive_ = ScoreCounts(consecutive_chances(items, width));
    shared_ = ScoreCounts(overlap_chances(items, width));
    last_drawn_.resize(items + 1);
    if (items * items <= kMostCells && width <= kLongestForPairs) pairs_.resize(items * items);
    if (items * width <= kMostCells && !shape().is_sorted) places_.resize(items * width);
  }

  // Whatever one draw is, what the next shares with it has the same law, so those are independent.
  void add(Row row, std::uint64_t) override {
    const std::size_t items = shape().items();
    std::size_t shared = 0, consecutive = 0;
    for (const engines::Item item : row)
      shared += std::exchange(last_drawn_[item], rows() + 1) == rows() ? 1 : 0;
    for (const engines::Item item : row) consecutive += last_drawn_[item + 1] == rows() + 1 ? 1 : 0;
    if (rows() > 0) shared_.add(shared);
    consecutive_.add(consecutive);
    for (std::size_t place = 0; place < row.size() && !places_.empty(); ++place)
      ++places_[place * items + row[place]];
    for (std::size_t place = 0; place < row.size() && !pairs_.empty(); ++place) {
      for (const engines::Item other : row.subspan(place + 1)) ++pairs_[row[place] * items + other];
    }
  }

  std::vector<Statistic> statistics() override {
    return {
        consecutive_.judge("a draw has", "pairs of consecutive items"),
        shared_.judge("a draw shares", "items with the one before it"),
        pairs_.empty() ? Statistic::skipped("", "is for draws of at most 32 from 1,024") : pairs(),
        !places_.empty()
            ? places()
            : Statistic::skipped("", shape().is_sorted
                                         ? "needs draws in the order in which they were made"
                                         : "is for smaller draws")};
  }

  Statistic pairs() const {
    const std::size_t items = shape().items(), width = shape().width;
    const double chance =
        static_cast<double>(width * (width - 1)) / static_cast<double>(items * (items - 1));
    WorstCount worst;
    for (std::size_t low = 0; low < items; ++low) {
      for (std::size_t high = low + 1; high < items; ++high)
        worst.add({low * items + high, pairs_[low * items + high] + pairs_[high * items + low],
                   rows(), chance});
    }
    auto [statistic, cell] = worst.judge();
    statistic.finding = say("{} and {} are drawn together {}", item_text(cell.index / items),
                            item_text(cell.index % items, "another"), cell.excess_text());
    return statistic;
  }

  Statistic places() const {
    const std::size_t items = shape().items();
    WorstCount worst;
    for (std::size_t cell = 0; cell < places_.size(); ++cell)
      worst.add({cell, places_[cell], rows(), 1 / static_cast<double>(items)});
    auto [statistic, cell] = worst.judge();
    statistic.finding = say("{} is drawn in position {}: {}", item_text(cell.index % items),
                            disclosed(cell.index / items), cell.excess_text());
    return statistic;
  }

  ScoreCounts consecutive_, shared_;
  std::vector<std::uint64_t> last_drawn_;  // For each item, the number of its last draw, from 1.
  std::vector<std::uint64_t> pairs_;
  std::vector<std::uint64_t> places_;
};

}  // namespace

CheckType draw_structure_check() {
  return {
      .name = "draw-structure",
      .summary = "Do the items of a draw come independently of each other, and of the last draw?",
      .definition =
          "`consecutive` is the average number of items i that are drawn with i + 1, and `next` "
          "of those that the draw before had too. `pairs` is the least likely count of any two "
          "items together, and `places` of any item in any position of an unsorted draw.",
      .accuracy =
          "The averages have the saddlepoint of an exact law, and the counts exact binomial "
          "tails with Bonferroni's bound.",
      .concerns = "Lotteries, audits and surveys: some samples are likelier than others.",
      .references = "Joe, Tests of uniformity for sets of lotto numbers (1993).",
      .make = make_check<DrawStructure>,
      .traits = {.is_root_cause = true, .reads_rows_of = {engines::Kind::kDraws}}};
}

}  // namespace rngaudit::battery
