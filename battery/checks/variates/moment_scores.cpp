#include "battery/checks/variates/moment_scores.hpp"

#include <cmath>

#include "battery/checks/variates/rank_cells.hpp"

namespace rngaudit::battery {
namespace {

using Scores = std::vector<double>;

double mean_product(const Scores& chances, const Scores& a, const Scores& b) {
  double sum = 0;
  for (std::size_t cell = 0; cell < chances.size(); ++cell)
    sum += chances[cell] * a[cell] * b[cell];
  return sum;
}

// Takes out of `next` what the orthonormal `basis` explains, and scales the rest to variance 1.
// False when only rounding errors are left.
bool make_orthonormal(const Scores& chances, const std::vector<Scores>& basis, Scores& next) {
  const double before = mean_product(chances, next, next);
  for (int pass = 0; pass < 2; ++pass) {
    for (const Scores& earlier : basis) {
      const double part = mean_product(chances, next, earlier);
      for (std::size_t cell = 0; cell < next.size(); ++cell) next[cell] -= part * earlier[cell];
    }
  }
  const double after = mean_product(chances, next, next);
  if (!(after > 1e-14 * before)) return false;
  for (double& score : next) score /= std::sqrt(after);
  return true;
}

}  // namespace

MomentScores moment_scores(const engines::Law& law, std::uint64_t draws) {
  using namespace rank_cells;
  constexpr double kDrawsAtEachEnd = kLeastMomentDraws / 4.0;
  MomentScores result;
  while (result.depth + 1 < kDepths &&
         tail_from(result.depth + 1) * static_cast<double>(draws) >= kDrawsAtEachEnd) {
    ++result.depth;
  }
  const std::size_t first = cell_at(false, result.depth);
  const double median = law.quantile(engines::Split::lower(0.5));
  Scores next(2 * result.depth + 2);
  result.chances.resize(next.size());
  for (std::size_t depth = 0; depth <= result.depth; ++depth) {
    const double beyond = depth == result.depth ? 0 : tail_from(depth + 1);
    for (const bool upper : {false, true}) {
      const std::size_t cell = cell_at(upper, depth) - first;
      result.chances[cell] = tail_from(depth) - beyond;
      next[cell] = law.quantile(split_at(upper, (tail_from(depth) + beyond) / 2)) - median;
    }
  }
  std::vector<Scores> basis = {Scores(next.size(), 1)};
  while (basis.size() <= 4 && make_orthonormal(result.chances, basis, next)) {
    basis.push_back(next);
    for (std::size_t cell = 0; cell < next.size(); ++cell) next[cell] *= basis[1][cell];
  }
  result.scores.assign(basis.begin() + 1, basis.end());
  return result;
}

}  // namespace rngaudit::battery
