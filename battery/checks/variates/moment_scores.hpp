#pragma once

#include <vector>

#include "engines/variates/law.hpp"

namespace rngaudit::battery {

// Scores that each respond to one moment of a law. They are polynomials of degree 1, 2, 3 and 4 in
// a rank cell's middle value, made orthogonal, so that a small error in one moment moves no other.
struct MomentScores {
  // The cells from this depth on are joined, and so the scores are bounded.
  std::size_t depth = 0;
  std::vector<double> chances;  // Of the rank cells from the lower one at `depth` to the upper.
  // By degree from 1; each has mean 0 and variance 1. A law of few values has fewer.
  std::vector<std::vector<double>> scores;
};

// The fewest draws that have scores.
inline constexpr std::uint64_t kLeastMomentDraws = 64;

// The joined cells are as far out as leaves each of them 16 of the draws.
MomentScores moment_scores(const engines::Law& law, std::uint64_t draws);

}  // namespace rngaudit::battery
