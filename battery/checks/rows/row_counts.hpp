#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "battery/stats/statistic.hpp"

// What the checks of rows judge their counts by.
namespace rngaudit::battery {

// The least likely of many counts, each of which is binomial or has lighter tails than that. They
// may depend on each other in any way.
class WorstCount {
 public:
  struct Cell {
    std::size_t index = 0;
    std::uint64_t count = 0;
    std::uint64_t trials = 0;
    double chance = 0;

    double expected() const { return static_cast<double>(trials) * chance; }
    // "30% too often (75 times, where 58 were expected)", "never (where ...)".
    Text excess_text() const;
  };

  void add(const Cell& cell);

  // Requires a cell. The finding is left to the caller, who gets the cell that it is about.
  std::pair<Statistic, Cell> judge() const;

  // The least excess of a cell, as a fraction of its chance, that 19 runs in 20 would show at
  // `log_level`. Absent if no excess would do. It requires that the cells are alike.
  std::optional<double> ruled_out_excess(double log_level) const;

 private:
  Cell high_;
  Cell low_;
  double high_deviance_ = -1;
  double low_deviance_ = -1;
  double cells_ = 0;
};

// Counts `to - from`, modulo the number of cells. A branch here would be mispredicted half the
// time.
inline void count_step(std::vector<std::uint64_t>& cells, std::size_t from, std::size_t to) {
  const std::size_t step = to - from;
  ++cells[std::min(step, step + cells.size())];
}

// "35% too often", or "12 times too often".
std::string too_often_text(double excess);

// Chi-square for counts of items that are dealt without replacement, which vary less than
// independent ones do: `scale` times Pearson's sum has the chi-square law. Only the right tail
// counts. Requires that no expected count is below kLeastExpected.
Statistic dealt_fit(std::span<const double> observed, std::span<const double> expected,
                    double degrees, double scale);

// How often each score came, where every row has a score from 0 on, independently of the others.
class ScoreCounts {
 public:
  ScoreCounts() = default;
  explicit ScoreCounts(std::vector<double> chances);

  // A score too rare for a double to hold its chance counts as the nearest that is not.
  void add(std::size_t score) {
    ++counts_[std::min(std::max(score, first_), counts_.size() - 1)];
    sum_ += score;
  }

  // Two-sided, for the sum. The finding is "SUBJECT 2.5 THINGS on average, where 1 would be fair",
  // and then the hint for that side.
  Statistic judge(const Text& subject, const Text& things, const Text& hint_if_low = "",
                  const Text& hint_if_high = "") const;

 private:
  std::vector<double> chances_;
  std::vector<std::uint64_t> counts_;
  std::size_t first_ = 0;
  std::uint64_t sum_ = 0;
};

// Ends the finding of the strongest of `statistics` with the cause, unless that is empty.
void add_likely_cause(std::vector<Statistic>& statistics, const Text& cause);

// The worst fit of several sets of equally likely cells, and which set that is.
struct WorstFit {
  Statistic statistic;
  std::size_t set = 0;
  std::size_t cell = 0;  // The first of those that were merged into its worst cell.
  bool is_one_cell = false;
  double observed = 0;
  double expected = 0;
};
std::optional<WorstFit> worst_fit(const std::vector<std::vector<std::uint64_t>>& sets);

}  // namespace rngaudit::battery
