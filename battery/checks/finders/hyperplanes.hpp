#pragma once

#include <optional>
#include <string>

#include "battery/kernels/lattice.hpp"
#include "battery/stats/tails.hpp"
#include "support/int128.hpp"

// Points are fractions of 2^64, on a grid of `grid` equal steps.
namespace rngaudit::battery {

// The claim that relation . (u[n], u[n+1], ...) is `offset` modulo 1.
struct Hyperplanes {
  Relation relation;  // Neither end is 0, and the last is positive and less than the grid.
  std::uint64_t offset = 0;
  bool promising = false;  // It held on points that the reduction had not seen.

  std::uint64_t crossings() const;  // The sum of the coefficients' sizes.
  // Larger coefficients may be fitted to a short cycle or a counter, and then spell its steps.
  bool is_too_coarse_to_spell_a_value() const { return crossings() <= 16; }
};

// How many points a search in `dimension` reads.
std::size_t search_points(int dimension);

// The coarsest promising planes, or else the best guess. Reductions trust the top
// `precisions` bits of each point, in turn, until one is promising.
std::optional<Hyperplanes> search_hyperplanes(std::span<const std::uint64_t> points, Uint128 grid,
                                              int dimension,
                                              std::span<const std::int64_t> precisions);

// If all tuples lie exactly on at most this many planes, that search finds some.
double planes_surely_found(Uint128 grid, int dimension, std::span<const std::int64_t> precisions);

struct Confirmation {
  double score = 0;  // The sum of cos(2 pi * the distance from the planes).
  Tails tails;
  double widest_miss = 0;  // As a fraction of the planes' spacing.
};

// Tests the claim on points that the search has not seen. Requires more points than terms.
Confirmation confirm_hyperplanes(const Hyperplanes& planes, std::span<const std::uint64_t> points,
                                 Uint128 grid);

// "9*u[n] - 6*u[n+1] + u[n+2] is an integer: all triples lie on 15 planes".
Text describe_hyperplanes(const Hyperplanes& planes, const Confirmation& confirmation,
                          std::uint64_t stride);

}  // namespace rngaudit::battery
