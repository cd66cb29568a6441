#include <fmt/format.h>

#include <array>

#include "battery/checks/findings.hpp"
#include "battery/checks/rows/row_check.hpp"
#include "battery/checks/rows/row_counts.hpp"
#include "engines/rows/swaps.hpp"

namespace rngaudit::battery {
namespace {

constexpr engines::KindSet kSwappedKinds = {engines::Kind::kShuffles, engines::Kind::kDraws};

// Recoding a row as words hides a weak generator's structure, so this looks at the choices as the
// generator made them.
class RowSwaps final : public RowCheck {
 public:
  RowSwaps(const engines::Domain&, const Parameters&)
      : RowCheck(kSwappedKinds, {"triples", "next"}) {}

 private:
  static constexpr std::size_t kMostChoices = 36;
  static constexpr std::size_t kSide = 16;

  void start() override {
    if (shape().is_sorted) return;
    swaps_.emplace(shape().items());
    last_.resize(std::min({kMostChoices, shape().width, shape().items() - 1}));
    for (std::size_t place = 0; place < last_.size(); ++place) {
      const std::size_t radix = shape().radix(place);
      steps_.emplace_back(radix);
      std::vector<std::uint8_t>& cells = cell_of_.emplace_back(radix);
      for (std::size_t choice = 0; choice < radix; ++choice)
        cells[choice] = static_cast<std::uint8_t>(choice * kSide / radix);
    }
    steps_.emplace_back(shape().items());
  }

  void add(Row row, std::uint64_t) override {
    if (!swaps_) return;
    const Row choices = swaps_->of(row.last(last_.size()));
    for (std::size_t at = 0; at + 3 <= choices.size(); at += 3) {
      ++triples_[(cell_of_[at][choices[at]] * kSide + cell_of_[at + 1][choices[at + 1]]) * kSide +
                 cell_of_[at + 2][choices[at + 2]]];
    }
    if (rows() > 0) {
      for (std::size_t at = 0; at < choices.size(); ++at)
        count_step(steps_[at], last_[at], choices[at]);
      // A shuffle that works upwards makes its first choice here.
      count_step(steps_.back(), last_first_item_, row[0]);
    }
    std::ranges::copy(choices, last_.begin());
    last_first_item_ = row[0];
  }

  std::vector<Statistic> statistics() override {
    if (!swaps_)
      return {2, Statistic::skipped("", "needs draws in the order in which they were made")};
    return {triples(), steps()};
  }

  // Triples with unlike chances are added up. They vary less than if they were alike, so only the
  // right tail holds.
  Statistic triples() const {
    std::vector<double> weights(triples_.size());
    for (std::size_t at = 0; at + 3 <= last_.size(); at += 3) {
      std::array<std::array<double, kSide>, 3> chances{};
      for (std::size_t axis = 0; axis < 3; ++axis) {
        for (const std::uint8_t cell : cell_of_[at + axis])
          chances[axis][cell] += 1 / static_cast<double>(cell_of_[at + axis].size());
      }
      for (std::size_t cell = 0; cell < weights.size(); ++cell)
        weights[cell] += chances[0][cell / kSide / kSide] * chances[1][cell / kSide % kSide] *
                         chances[2][cell % kSide];
    }
    const auto fit = last_.size() < 3 ? std::nullopt : fit_cells(triples_, weights);
    if (!fit) return Statistic::skipped("", "needs more rows, or longer ones");
    return {.value = disclosed(fit->chi_square),
            .tails = {fit->tails.log_right},
            .finding = say("three successive choices of a {} are not independent and uniform; "
                           "if nothing else fails, suspect the generator behind it",
                           noun_text())};
  }

  Statistic steps() const {
    auto worst = worst_fit(steps_);
    if (!worst) return Statistic::skipped("", needs(21, rows(), "rows"));
    const std::size_t position = worst->set == last_.size() ? 0 : shape().width - 1 - worst->set;
    worst->statistic.finding = say(
        "the choice for position {} depends on the {} before it, as with a weak generator or seeds "
        "that follow each other",
        disclosed(position), noun_text());
    return worst->statistic;
  }

  std::optional<engines::Swaps> swaps_;
  std::vector<std::vector<std::uint8_t>> cell_of_;
  std::vector<std::uint64_t> triples_ = std::vector<std::uint64_t>(kSide * kSide * kSide);
  std::vector<std::vector<std::uint64_t>> steps_;
  std::vector<engines::Item> last_;
  engines::Item last_first_item_ = 0;
};

}  // namespace

CheckType row_swaps_check() {
  return {
      .name = "swaps",
      .summary = "Are the choices that make a shuffle or a draw independent?",
      .definition =
          "Each row is traced back to the first 36 choices by which Fisher and Yates's shuffle "
          "makes it, from the last position down. `triples` counts them, three at a time, in 16 "
          "by 16 by 16 cells. `next` takes each choice less the same choice of the row before, "
          "modulo its range, and is the worst of those chi-squares.",
      .accuracy =
          "Chi-squares whose far tails are conservative, with Bonferroni's bound for `next`.",
      .concerns = "Card games and lotteries: one row tells something about the next.",
      .references = "Knuth, TAOCP vol. 2, 3.4.2.",
      .make = make_check<RowSwaps>,
      .traits = {.reads_rows_of = kSwappedKinds}};
}

}  // namespace rngaudit::battery
