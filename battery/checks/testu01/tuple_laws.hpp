#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "battery/checks/testu01/second_level.hpp"

namespace rngaudit::battery::testu01 {

// Good's statistic of overlapping tuples on a circle: Pearson's for the tuples, less Pearson's for
// those that are one symbol shorter.
class SerialScores {
 public:
  SerialScores(std::uint64_t symbols, std::uint64_t cells, std::uint64_t tuples);

  // Adds the counts of the next cells. Those that differ only in their last symbol come together.
  void add_counts(std::span<const std::uint32_t> counts);
  void end_replication();
  Statistic result(const Text& subject) const;

 private:
  std::uint64_t symbols_;
  double degrees_;
  double tuples_;
  double expected_;
  double squares_ = 0;
  ChiSquareScores scores_;
};

// TestU01 gives a multinomial statistic the mean and the variance of its limit. `cells` is one more
// than the degrees of freedom for separate draws, and equal to them for overlapping ones.
double moment_corrected(double chi_square, double cells, double draws);

// The collisions in `replications` runs of `points` separate draws among `cells`.
Statistic collision_statistic(std::uint64_t collisions, std::uint64_t points, double cells,
                              int replications, const Text& subject);

// The same for overlapping tuples of `length` symbols on a circle. TestU01's mean is that of
// `left_out` fewer points.
Statistic overlapping_collision_statistic(std::uint64_t collisions, std::uint64_t points,
                                          double symbols, int length, int left_out,
                                          int replications, const Text& subject);

}  // namespace rngaudit::battery::testu01
