#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "battery/checks/testu01/second_level.hpp"

namespace rngaudit::battery::testu01 {

// TestU01 merges outcomes until each class expects this many samples.
inline constexpr double kLeastInClass = 10;

// For each outcome, its class by TestU01's usual rule: neighbours are merged from the left, and
// what remains joins the last class.
std::vector<std::uint32_t> merge_from_left(const std::vector<double>& chances, double samples);

// Counts of a sample's outcomes, and TestU01's chi-square statistic on their classes.
class ClassCounts {
 public:
  // `classes` numbers the class of each outcome, from 0; by default they are merged from the left.
  ClassCounts(const std::vector<double>& chances, std::uint64_t samples,
              std::vector<std::uint32_t> classes = {});

  void add(std::size_t outcome) { ++counts_[outcome]; }
  void add(std::size_t outcome, std::uint64_t count) {
    counts_[outcome] += static_cast<std::uint32_t>(count);
  }
  void end_replication();

  // The sum of the replications' statistics. `subject` is what was counted, as a plural.
  Statistic result(const Text& subject) const;

 private:
  std::vector<std::uint32_t> classes_;
  std::vector<std::uint32_t> counts_;  // Of this replication, by outcome.
  std::vector<double> chances_;        // By class.
  std::vector<std::uint64_t> totals_;  // Of all replications, by class.
  double samples_;
  ChiSquareScores scores_{0};
};

// Each outcome is a class of its own.
ClassCounts unmerged_classes(const std::vector<double>& chances, std::uint64_t samples);

// The chances of 0..trials successes.
std::vector<double> binomial_chances(std::size_t trials, double chance);

inline constexpr const char* kClassAccuracy =
    "The class probabilities are exact. The reported p-value is TestU01's chi-square "
    "approximation. The verdict rests on the same counts, summed over the replications, with the "
    "tails that rngaudit's own checks use for sparse cells.";

}  // namespace rngaudit::battery::testu01
