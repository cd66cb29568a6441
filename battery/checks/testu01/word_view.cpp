#include "battery/checks/testu01/word_view.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "support/bit_order.hpp"
#include "support/error.hpp"

namespace rngaudit::battery::testu01 {
namespace {

// The most that the grid may add to a chi-square statistic, for each root of its cell count.
constexpr double kNegligibleShift = 0.01;

// What one value adds to a chi-square statistic when `points` are shared among `cells`.
double unevenness(double points, double cells) {
  const double per_cell = points / cells;
  const double rest = per_cell - std::floor(per_cell);
  return rest * (1 - rest) / (per_cell * per_cell);
}

double round_up(double fraction, double points) { return std::ceil(fraction * points) / points; }

}  // namespace

WordView::WordView(const engines::Domain& domain, const Parameters& parameters)
    : domain_(domain), dropped_(parameters.small_integer("dropped_bits")) {
  const std::string& part = parameters.text("part");
  if (part != "high" && !domain.is_power_of_two()) {
    throw Error(fmt::format("part={} needs whole bits, but the source gives {}: use part=high",
                            part, engines::describe(domain)));
  }
  reversed_ = part == "reversed" || part == "high-reversed";
  if (part == "low" || part == "reversed") shift_ = std::max(0, domain.bits() - 32);
}

std::span<const std::uint32_t> WordView::words(const Block& block) {
  if (domain_.max == UINT32_MAX && !reversed_) {
    return {reinterpret_cast<const std::uint32_t*>(block.bytes().data()), block.size()};
  }
  if (is_fraction()) return block.fractions();
  const int width = std::min(domain_.bits(), 32);
  const int below = domain_.bits() - width - shift_;
  const auto values = block.values();
  words_.resize(values.size());
  if (reversed_) {
    std::ranges::transform(values, words_.begin(), [below](std::uint64_t value) {
      return static_cast<std::uint32_t>(reverse_bits(value >> below) >> 32);
    });
  } else {
    std::ranges::transform(values, words_.begin(),
                           [](std::uint64_t value) { return static_cast<std::uint32_t>(value); });
  }
  return words_;
}

Text WordView::description() const {
  if (domain_.bits() <= 32) return reversed_ ? "Tested with the bits reversed." : "";
  return say("Tested on the {} 32 of {} bits{}.", shift_ > 0 ? "low" : "high",
             disclosed(domain_.bits()), reversed_ ? ", reversed" : "");
}

double WordView::grid(int also_dropped) const {
  // Doubling modulo 1 keeps an odd grid whole, and halves an even one.
  const int twos = std::countr_one(domain_.max);
  return std::ldexp(static_cast<double>(domain_.size()), -std::min(twos, dropped_ + also_dropped));
}

double WordView::points() const { return std::min(grid(), std::ldexp(1, 32 - dropped_)); }

bool WordView::resolves_cells(std::uint64_t cells, double values) const {
  // The trailing bits of a cell's number count as cells of their own: a bias there shows sooner.
  for (int skipped = 0; cells > 1; ++skipped, cells /= 2) {
    const auto count = static_cast<double>(cells);
    const double word_grid = std::ldexp(1, 32 - dropped_ - skipped);
    // Rounding down to 32 bits moves a value on a cell's edge into the cell below.
    const bool edges_move = !domain_.is_power_of_two() && !std::has_single_bit(cells);
    const double shift = values * (unevenness(grid(skipped), count) + unevenness(word_grid, count) +
                                   (edges_move ? std::pow(count / grid(skipped), 2) : 0));
    if (shift > kNegligibleShift * std::sqrt(count)) return false;
    if (cells % 2 != 0) break;
  }
  return true;
}

bool WordView::resolves_interval(double low, double high, double values) const {
  const auto on_grid = [&](double end) {
    return round_up(round_up(end, std::ldexp(1, 32 - dropped_)), grid());
  };
  const double chance = high - low;
  const double actual = on_grid(high) - on_grid(low);
  return actual > 0 && actual < 1 &&
         values * std::pow(actual - chance, 2) <= kNegligibleShift * chance * (1 - chance);
}

WordInterval WordView::interval(double low, double high) const {
  const auto first = static_cast<std::uint64_t>(std::ceil(std::ldexp(low, 32)));
  const auto end = static_cast<std::uint64_t>(std::ceil(std::ldexp(high, 32)));
  return {dropped_, static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(end - first)};
}

}  // namespace rngaudit::battery::testu01
