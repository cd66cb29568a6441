#include <fmt/format.h>

#include <array>

#include "battery/checks/rows/row_counts.hpp"
#include "battery/checks/rows/row_laws.hpp"
#include "battery/checks/rows/shuffle_bugs.hpp"
#include "battery/checks/rows/shuffle_check.hpp"
#include "battery/stats/distributions.hpp"

namespace rngaudit::battery {
namespace {

class StructureCounter {
 public:
  static constexpr std::array kNames = {"fixed-points", "cycles", "parity", "rising"};

  StructureCounter(const engines::RowShape& shape, Against)
      : fixed_(fixed_point_chances(shape.width)),
        cycles_(cycle_chances(shape.width)),
        rising_(rising_sequence_chances(shape.width)),
        next_(shape.width),
        previous_(shape.width) {}

  void add(Row row, Row position) {
    // Narrow counters let the compiler use vectors.
    engines::Item fixed = 0, rising = 1, place = 0;
    for (const engines::Item item : row)
      fixed = static_cast<engines::Item>(fixed + (item == place++ ? 1 : 0));
    for (std::size_t item = 1; item < row.size(); ++item)
      rising = static_cast<engines::Item>(rising + (position[item] < position[item - 1] ? 1 : 0));
    const std::size_t cycles = count_cycles(row, position);
    fixed_.add(fixed);
    rising_.add(rising);
    cycles_.add(cycles);
    single_cycles_ += cycles == 1 ? 1 : 0;
    odd_ += (row.size() - cycles) & 1;
  }

  std::vector<Statistic> statistics(std::uint64_t rows) const {
    const Text one_cycle =
        single_cycles_ == rows
            ? say("every one is a single cycle. Likely cause: {}", kNeverWithItself)
            : "";
    const Text unmixed =
        "the items are not mixed enough, as after too few swaps or riffles, or sorting by a random "
        "comparison";
    return {
        fixed_.judge("a shuffle leaves", "items in their own position", one_cycle, unmixed),
        cycles_.judge("a shuffle has", "cycles", one_cycle, unmixed),
        {.value = disclosed(static_cast<double>(odd_)),
         .tails = binomial_tails(rows, 0.5, odd_),
         .finding = say("a shuffle takes an odd number of swaps {}",
                        times_against(static_cast<double>(odd_), static_cast<double>(rows) / 2))},
        rising_.judge("a shuffle has", "rising sequences", unmixed)};
  }

 private:
  // Each item in turn is cut out of its cycle, and the last of a cycle points to itself. Unlike a
  // walk round each cycle, this has no branch to mispredict.
  std::size_t count_cycles(Row row, Row position) {
    std::ranges::copy(row, next_.begin());
    std::ranges::copy(position, previous_.begin());
    std::size_t cycles = 0;
    for (std::size_t item = 0; item < row.size(); ++item) {
      const engines::Item next = next_[item], previous = previous_[item];
      cycles += next == item ? 1 : 0;
      next_[previous] = next;
      previous_[next] = previous;
    }
    return cycles;
  }

  ScoreCounts fixed_, cycles_, rising_;
  std::uint64_t odd_ = 0;
  std::uint64_t single_cycles_ = 0;
  std::vector<engines::Item> next_, previous_;
};

}  // namespace

CheckType shuffle_structure_check() {
  return {
      .name = "shuffle-structure",
      .summary = "Do shuffles have as many fixed points, cycles and rising sequences as fair ones?",
      .definition =
          "Each statistic but `parity` is an average over the shuffles. A fixed point is an item "
          "in its own position. A rising sequence is a longest run of items i, i + 1, ... that "
          "stand in that order, however far apart; r riffles leave at most 2^r. `parity` counts "
          "the odd permutations. The `next-` statistics take each row as a shuffle of the row "
          "before it.",
      .accuracy =
          "The law of one shuffle's score is exact, and the tails of the sum come from its "
          "saddlepoint. `parity` is an exact binomial.",
      .concerns = kShuffleConcerns,
      .references =
          "Bayer and Diaconis, Trailing the dovetail shuffle to its lair (1992). Sattolo, An "
          "algorithm to generate a random cyclic permutation (1986).",
      .make = make_check<ShuffleCheck<StructureCounter>>,
      .traits = {.is_root_cause = true, .reads_rows_of = {engines::Kind::kShuffles}}};
}

}  // namespace rngaudit::battery
