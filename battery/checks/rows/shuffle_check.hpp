#pragma once

#include "battery/checks/findings.hpp"
#include "battery/checks/rows/row_check.hpp"

namespace rngaudit::battery {

// What a shuffle is measured against.
enum class Against {
  kOwnOrder,  // The items' own order, from which most programs start each shuffle.
  kLastRow,   // The row before it, for those that shuffle one deck again and again.
};

// Gives each row to two Counters: as it is, and as the shuffle that makes it from the row before.
// If the rows are independent and uniform, so are those shuffles. The statistics of the second
// counter have "next-" before their names.
//
// A Counter is made from the shape and an Against. It has kNames, `statistics(rows)`, and
// `add(row, position)`, where position[item] is the item's place in the row.
template <class Counter>
class ShuffleCheck : public RowCheck {
 public:
  ShuffleCheck(const engines::Domain&, const Parameters&)
      : RowCheck({engines::Kind::kShuffles}, both_names()) {}

 protected:
  const Counter* counter_of_rows() const { return counters_.empty() ? nullptr : counters_.data(); }

 private:
  static std::vector<std::string> both_names() {
    std::vector<std::string> names(Counter::kNames.begin(), Counter::kNames.end());
    for (const char* name : Counter::kNames) names.push_back(std::string("next-") + name);
    return names;
  }

  void start() final {
    counters_.emplace_back(shape(), Against::kOwnOrder);
    counters_.emplace_back(shape(), Against::kLastRow);
    for (auto* list : {&position_, &last_position_, &step_, &step_position_})
      list->resize(shape().width);
  }

  void add(Row row, std::uint64_t) final {
    for (std::size_t place = 0; place < row.size(); ++place) {
      const engines::Item came_from = step_[place] = last_position_[row[place]];
      position_[row[place]] = step_position_[came_from] = static_cast<engines::Item>(place);
    }
    counters_[0].add(row, position_);
    if (rows() > 0) counters_[1].add(step_, step_position_);
    std::swap(position_, last_position_);
  }

  std::vector<Statistic> statistics() final {
    if (rows() < 2)
      return {2 * Counter::kNames.size(), Statistic::skipped("", needs(2, rows(), "shuffles"))};
    std::vector<Statistic> all = counters_[0].statistics(rows());
    for (Statistic& next : counters_[1].statistics(rows() - 1)) {
      next.finding = "from one shuffle to the next, " + next.finding;
      all.push_back(std::move(next));
    }
    return all;
  }

  std::vector<Counter> counters_;
  std::vector<engines::Item> position_, last_position_, step_, step_position_;
};

// "item 7", or against the last row "the item in position 7".
inline Text shuffled_item_text(const engines::RowShape& shape, Against against, std::size_t item,
                               const char* general = "one item") {
  return against == Against::kOwnOrder ? say("item {}", shape.item_text(item)).or_else(general)
                                       : say("the item in position {}", disclosed(item));
}

inline constexpr const char* kShuffleConcerns =
    "Card games, lotteries, trials and permutation tests: some orders are likelier than others.";

}  // namespace rngaudit::battery
