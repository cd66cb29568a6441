#include "battery/checks/finders/hyperplanes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>
#include <utility>

#include "battery/checks/findings.hpp"
#include "battery/stats/distributions.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

constexpr std::size_t kScreenPoints = 48;
constexpr std::size_t kMostCandidates = 6;
constexpr double kRadians = 2 * std::numbers::pi * 0x1p-64;
// A larger coefficient would magnify the rounding of a point to 64 bits.
constexpr std::int64_t kLargestCoefficient = std::int64_t{1} << 40;

int equations_for(int dimension) { return dimension <= 4 ? 12 : dimension + 4; }

std::int64_t phase(const Relation& relation, const std::uint64_t* points, std::uint64_t offset) {
  std::uint64_t sum = -offset;
  for (const std::int64_t coefficient : relation) sum += coefficient * *points++;
  return static_cast<std::int64_t>(sum);
}

// False for a relation that the grid alone would satisfy.
bool normalise(Relation& relation, Uint128 grid) {
  const auto is_used = [](std::int64_t coefficient) { return coefficient != 0; };
  relation.erase(relation.begin(), std::ranges::find_if(relation, is_used));
  while (relation.back() == 0) relation.pop_back();
  const std::int64_t sign = relation.back() < 0 ? -1 : 1;
  for (std::int64_t& coefficient : relation) {
    if (coefficient > kLargestCoefficient || coefficient < -kLargestCoefficient) return false;
    coefficient *= sign;
  }
  return static_cast<Uint128>(relation.back()) < grid;
}

// Sets the offset from the first tuples of `points`, and returns how well they agree, from 0 to 1.
double screen(Hyperplanes& planes, std::span<const std::uint64_t> points) {
  const std::int64_t first = phase(planes.relation, points.data(), 0);
  std::complex<double> sum;
  for (std::size_t at = 0; at < kScreenPoints; ++at) {
    sum +=
        std::polar(1.0, kRadians * static_cast<double>(phase(planes.relation, &points[at], first)));
  }
  planes.offset =
      first + 2 * static_cast<std::uint64_t>(std::llround(std::arg(sum) / kRadians / 2));
  return std::abs(sum) / kScreenPoints;
}

std::string relation_text(const Relation& relation, std::uint64_t stride) {
  std::string text;
  for (std::size_t term = 0; term < relation.size(); ++term) {
    const std::int64_t size = std::abs(relation[term]);
    if (size == 0) continue;
    if (term > 0) text += relation[term] < 0 ? " - " : " + ";
    if (term == 0 && relation[term] < 0) text += "-";
    if (size != 1) text += fmt::format("{}*", size);
    text += term == 0 ? "u[n]" : fmt::format("u[n+{}]", term * stride);
  }
  return text;
}

// A fraction of 2^64: exactly if `miss` is 0, and else to a hundredth of that.
std::string offset_on_planes(std::uint64_t offset, double miss) {
  const long double fraction = std::ldexp(static_cast<long double>(offset), -64);
  if (miss > 0) {
    return fmt::format("{:.{}f}", fraction, 2 - static_cast<int>(std::floor(std::log10(miss))));
  }
  const int zeros = std::countr_zero(offset);
  if (zeros >= 58) return fmt::format("{}", static_cast<double>(fraction));
  return fmt::format("{}/2^{}", offset >> zeros, 64 - zeros);
}

}  // namespace

std::uint64_t Hyperplanes::crossings() const {
  std::uint64_t sum = 0;
  for (const std::int64_t coefficient : relation) sum += std::abs(coefficient);
  return sum;
}

std::size_t search_points(int dimension) {
  return equations_for(dimension) + kScreenPoints + dimension;
}

std::optional<Hyperplanes> search_hyperplanes(std::span<const std::uint64_t> points, Uint128 grid,
                                              int dimension,
                                              std::span<const std::int64_t> precisions) {
  const int grid_bits = 64 - std::countl_zero(static_cast<std::uint64_t>(grid - 1));
  // A grid that is no power of two is read a little finer than its steps.
  const int finer = (grid & (grid - 1)) == 0 ? 0 : 4;
  const int precision = std::min(kMostLatticeBits, grid_bits + finer);
  const int equations = equations_for(dimension);
  std::optional<Hyperplanes> best;
  double best_agreement = 0;
  int last_trusted = 0;
  for (const std::int64_t wanted : precisions) {
    const int trusted = std::min({precision, grid_bits, static_cast<int>(wanted)});
    if (std::exchange(last_trusted, trusted) == trusted) continue;
    const int noise = precision - trusted;
    std::size_t tried = 0;
    for (Relation& relation : short_relations(points, dimension, equations, precision, noise)) {
      if (!normalise(relation, grid)) continue;
      Hyperplanes planes{std::move(relation)};
      const double agreement = screen(planes, points.subspan(equations + 1));
      planes.promising = agreement > 0.6;
      if (best && best->promising ? planes.promising && planes.crossings() < best->crossings()
                                  : agreement > best_agreement) {
        best = std::move(planes);
        best_agreement = agreement;
      }
      if (++tried == kMostCandidates) break;
    }
    if (best && best->promising) break;
  }
  return best;
}

// The lattice's chance vectors are about as long as the root of its determinant, and a relation is
// no longer than its number of planes. The margin is for LLL's slack and the points' rounding:
// tests/battery/bounds/rules_out_test.cpp plants relations of this size.
double planes_surely_found(Uint128 grid, int dimension, std::span<const std::int64_t> precisions) {
  constexpr double kMarginBits = 4;
  const double trusted = std::min(std::log2(static_cast<double>(grid)),
                                  static_cast<double>(std::ranges::max(precisions)));
  const int equations = equations_for(dimension);
  return std::exp2(trusted * equations / (dimension + equations) - kMarginBits);
}

Confirmation confirm_hyperplanes(const Hyperplanes& planes, std::span<const std::uint64_t> points,
                                 Uint128 grid) {
  const std::size_t tuples = points.size() - planes.relation.size() + 1;
  Confirmation result;
  for (std::size_t at = 0; at < tuples; ++at) {
    const auto miss = static_cast<double>(phase(planes.relation, &points[at], planes.offset));
    result.score += std::cos(kRadians * miss);
    result.widest_miss = std::max(result.widest_miss, std::abs(miss) * 0x1p-64);
  }
  // Whatever came before, the newest point spreads the phase evenly over this many directions, at
  // least two. So the cosines are martingale differences, and Azuma's bound holds.
  const auto last = static_cast<std::uint64_t>(planes.relation.back());
  const Uint128 directions = grid / std::gcd(last, static_cast<std::uint64_t>(grid % last));
  const auto n = static_cast<double>(tuples);
  const double bound = result.score > 0 ? -result.score * result.score / (2 * n) : 0;
  const double log_trusted = std::log(0.01);
  const double normal = log_normal_tail(result.score / std::sqrt(n / 2));
  if (directions < 16) {
    result.tails = {bound};
  } else {
    result.tails = {normal > log_trusted ? normal : std::min(log_trusted, bound)};
  }
  return result;
}

Text describe_hyperplanes(const Hyperplanes& planes, const Confirmation& confirmation,
                          std::uint64_t stride) {
  const double from_integer =
      static_cast<double>(std::min(planes.offset, -planes.offset)) * 0x1p-64;
  const bool through_corner = from_integer <= confirmation.widest_miss;
  // Tuples that were not scored may miss by more than the widest that was, but hardly by twice as
  // much. Each point was also rounded to 64 bits.
  const double seen = confirmation.widest_miss + (through_corner ? from_integer : 0);
  const double rounding = static_cast<double>(planes.crossings()) * 0x1p-64;
  const double miss =
      seen == 0 ? 0 : round_up_to_two_digits(seen + confirmation.widest_miss + rounding);
  const std::string target =
      through_corner ? "an integer" : "an integer plus " + offset_on_planes(planes.offset, miss);
  const std::size_t terms = planes.relation.size();
  const std::uint64_t count =
      planes.crossings() - (through_corner && planes.crossings() > 1 ? 1 : 0);
  const Text tuples = terms == 1   ? "values"
                      : terms == 2 ? "pairs"
                      : terms == 3 ? "triples"
                                   : say("{}-tuples", disclosed(terms));
  const Text shape = terms == 1   ? "point"
                     : terms == 2 ? "line"
                     : terms == 3 ? "plane"
                                  : "hyperplane";
  const std::string sum = relation_text(planes.relation, stride);
  const Text space = terms > 3 ? say(" in {} dimensions", disclosed(terms)) : "";
  const Text where = say("{} {}{}{}", format_count(count), shape, count == 1 ? "" : "s", space);
  const Text exact = miss == 0 ? say("{} is {}: all {} lie on {}", sum, target, tuples, where)
                     : miss > 0.4
                         ? say("{} tends to be {}: {} crowd near {}", sum, target, tuples, where)
                         : say("{} is within {:.2g} of {}: all {} lie on or near {}", sum, miss,
                               target, tuples, where);
  const Text general = say("{} lie on or near too few {}s{}", tuples, shape, space);
  return exact.or_else(
      planes.is_too_coarse_to_spell_a_value()
          ? say("{} is nearly or wholly constant modulo 1: {}", disclosed(sum), general)
          : general);
}

}  // namespace rngaudit::battery
