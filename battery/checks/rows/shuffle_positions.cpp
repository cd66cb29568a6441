#include <fmt/format.h>

#include <array>
#include <cmath>

#include "battery/checks/rows/row_counts.hpp"
#include "battery/checks/rows/shuffle_bugs.hpp"
#include "battery/checks/rows/shuffle_check.hpp"

namespace rngaudit::battery {
namespace {

class PositionCounter {
 public:
  static constexpr std::array kNames = {"table", "worst", "coarse"};

  PositionCounter(const engines::RowShape& shape, Against against)
      : shape_(&shape), against_(against), table_(shape.width, kMostPositionGroups) {}

  void add(Row row, Row /*position*/) { table_.add(row); }

  std::vector<Statistic> statistics(std::uint64_t rows) {
    constexpr std::size_t kCoarseGroups = 6;
    std::vector<Statistic> all = {
        fit(table_.side(), rows), worst(table_, rows),
        table_.side() > kCoarseGroups
            ? fit(kCoarseGroups, rows)
            : Statistic::skipped("", needs(kCoarseGroups + 1, table_.side(), "items"))};
    const bool is_uneven =
        std::ranges::any_of(all, [](auto& one) { return one.tails.log_right < std::log(1e-5); });
    if (is_uneven && !bugs_) bugs_.emplace(table_.items());
    const bool are_in_order = against_ == Against::kLastRow || shape_->are_numbers;
    const Text cause = is_uneven && bugs_ ? bugs_->likely_cause(table_, rows, are_in_order) : "";
    add_likely_cause(all, cause);
    return all;
  }

  // Within a group, the items of one row are hypergeometric, which has lighter tails than the
  // binomial (Hoeffding, 1956 and 1963).
  static WorstCount cells_of(const PositionTable& table, std::uint64_t rows) {
    WorstCount worst;
    for (std::size_t cell = 0; cell < table.counts().size(); ++cell) {
      worst.add({cell, table.counts()[cell], rows * table.size_of(cell / table.side()),
                 static_cast<double>(table.size_of(cell % table.side())) /
                     static_cast<double>(table.items())});
    }
    return worst;
  }

  const PositionTable& table() const { return table_; }

 private:
  Statistic worst(const PositionTable& table, std::uint64_t rows) const {
    auto [statistic, cell] = cells_of(table, rows).judge();
    const std::size_t items = cell.index / table.side(), places = cell.index % table.side();
    const std::size_t item = table.first_of(items), place = table.first_of(places);
    const std::size_t more_items = table.size_of(items) - 1,
                      more_places = table.size_of(places) - 1;
    const std::size_t last = item + more_items;
    const Text subject =
        more_items == 0 ? shuffled_item_text(*shape_, against_, item) + " lands"
        : against_ == Against::kOwnOrder
            ? say("items {} to {} land", shape_->item_text(item), shape_->item_text(last))
                  .or_else("the items of one group land")
            : say("the items in positions {} to {} land", disclosed(item), disclosed(last));
    statistic.finding =
        say("{} in position{}: {}", subject,
            more_places > 0 ? say("s {} to {}", disclosed(place), disclosed(place + more_places))
                            : say(" {}", disclosed(place)),
            cell.excess_text());
    statistic.data = heat_map(table, rows);
    return statistic;
  }

  // Summed over uniform permutations, (n - 1) / n times Pearson's sum has (g - 1)^2 degrees of
  // freedom for g groups, since every row and column of the table has a fixed sum.
  Statistic fit(std::size_t most_groups, std::uint64_t rows) const {
    const auto items = static_cast<double>(table_.items());
    const auto fine_groups = static_cast<double>(table_.side());
    // Each group must be so many of the table's own wide.
    const double least_width =
        std::ceil(std::sqrt(kLeastExpected * items / static_cast<double>(rows)) /
                  std::floor(items / fine_groups));
    const std::size_t groups =
        std::min(most_groups, static_cast<std::size_t>(fine_groups / least_width));
    if (groups < 2) return Statistic::skipped("", "needs more shuffles");
    const PositionTable table = table_.merged(groups);
    const std::vector<double> observed(table.counts().begin(), table.counts().end());
    std::vector<double> expected(observed.size());
    for (std::size_t cell = 0; cell < expected.size(); ++cell)
      expected[cell] = table.expected(cell, rows);
    Statistic statistic = dealt_fit(
        observed, expected, static_cast<double>((groups - 1) * (groups - 1)), (items - 1) / items);
    statistic.finding = worst(table, rows).finding;
    // The picture is as fine as it can be with about 50 to a cell.
    const auto drawn = static_cast<std::size_t>(std::sqrt(static_cast<double>(rows) * items / 50));
    statistic.data = heat_map(table_.merged(std::max(groups, drawn)), rows);
    return statistic;
  }

  PlotData heat_map(const PositionTable& fine, std::uint64_t rows) const {
    constexpr std::size_t kMostDrawn = 64;
    const PositionTable table = fine.merged(kMostDrawn);
    PlotData data = {{"items", {static_cast<double>(table.items())}},
                     {"from_last_row", {against_ == Against::kLastRow ? 1.0 : 0.0}}};
    std::vector<double>& excess = data["position_z"];
    for (std::size_t cell = 0; cell < table.counts().size(); ++cell) {
      const double expected = table.expected(cell, rows);
      const double z = (static_cast<double>(table.counts()[cell]) - expected) /
                       std::sqrt(expected * (1 - 1 / static_cast<double>(table.side())));
      excess.push_back(std::round(10 * z) / 10);
    }
    return data;
  }

  const engines::RowShape* shape_;
  Against against_;
  PositionTable table_;
  std::optional<ShuffleBugs> bugs_;
};

class ShufflePositions final : public ShuffleCheck<PositionCounter> {
 public:
  using ShuffleCheck::ShuffleCheck;

  std::vector<RuledOut> rules_out(double log_level) const override {
    const PositionCounter* const counter = counter_of_rows();
    if (counter == nullptr || counter->table().side() < shape().width) return {};
    const auto excess =
        PositionCounter::cells_of(counter->table(), rows()).ruled_out_excess(log_level);
    if (!excess) return {};
    return {{"row-position-bias", *excess,
             "an item that lands in one position " + too_often_text(*excess), false}};
  }
};

}  // namespace

CheckType shuffle_positions_check() {
  return {.name = "shuffle-positions",
          .summary = "Does every item of a shuffle land in every position equally often?",
          .definition =
              "A table counts each item in each position, which findings count from 0. `worst` is "
              "its least likely cell. `table` is its chi-square, with neighbours merged until 10 "
              "are expected in each cell, and `coarse` the same for 6 groups. The `next-` "
              "statistics take each row as a shuffle of the row before it. An uneven table is "
              "compared with those that the usual wrong shuffles give, to name a likely cause.",
          .accuracy =
              "`worst` is an exact binomial tail with Bonferroni's bound. The others take the "
              "smaller of Pearson's sum and the likelihood ratio, and are conservative.",
          .concerns = kShuffleConcerns,
          .references =
              "Knuth, TAOCP vol. 2, 3.4.2. Robbins and Bolker, The bias of three pseudo-random "
              "shuffles (1981).",
          .make = make_check<ShufflePositions>,
          .traits = {.is_root_cause = true, .reads_rows_of = {engines::Kind::kShuffles}}};
}

}  // namespace rngaudit::battery
