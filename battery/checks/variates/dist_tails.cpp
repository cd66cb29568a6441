#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "battery/checks/findings.hpp"
#include "battery/checks/variates/rank_cells.hpp"
#include "battery/checks/variates/variate_check.hpp"
#include "battery/stats/distributions.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

class DistTails final : public VariateCheck {
 public:
  DistTails(const engines::Domain&, const Parameters& parameters)
      : VariateCheck(parameters, {"lower", "upper", "lowest", "highest", "reach"}) {}

 private:
  struct Cell {
    std::uint64_t count = 0;
    double most = -std::numeric_limits<double>::infinity();
  };

  void add(std::span<const engines::Variate> variates) override {
    for (const engines::Variate& variate : variates) {
      if (!variate.possible) continue;
      if (count_++ == 0) lowest_ = highest_ = variate;
      Cell& cell = cells_[rank_cells::cell_of(variate.rank)];
      cell = {cell.count + 1, std::max(cell.most, variate.value)};
      // Far enough out, or far enough off, different values have one rank.
      if (std::pair(variate.rank.below, variate.value) <
          std::pair(lowest_.rank.below, lowest_.value)) {
        lowest_ = variate;
      }
      if (std::pair(variate.rank.above, -variate.value) <
          std::pair(highest_.rank.above, -highest_.value)) {
        highest_ = variate;
      }
    }
  }

  std::vector<Statistic> statistics() override {
    if (count_ < 2) return all_skipped(needs(2, count_));
    Statistic both = reach();
    both.data = quantile_plot();
    return {weight(false), weight(true), extreme(false), extreme(true), both};
  }

  double draws() const { return static_cast<double>(count_); }

  std::string value_text(double x) const {
    const engines::LawInfo& info = law().info();
    if (info.discrete) return number_text(x, 0);
    return number_text(x, std::min({info.moments[1] / 10, x - info.least, info.most - x}));
  }

  // The counts in the outer 1/8, 1/16 and so on, to well beyond where any value is expected.
  Statistic weight(bool upper) const {
    using namespace rank_cells;
    constexpr std::size_t kFirstDepth = 2 * kPerHalving;
    const std::size_t last_depth = (64 - std::countl_zero(count_) + 6) * kPerHalving;
    std::uint64_t beyond = 0, worst_count = 0;
    double levels = 0, worst_log_p = 1, worst_chance = 0;
    for (std::size_t depth = kDepths - 1; depth >= kFirstDepth; --depth) {
      beyond += cells_[cell_at(upper, depth)].count;
      if (depth % kPerHalving != 0 || depth > last_depth) continue;
      ++levels;
      const double log_p = log_two_sided(binomial_tails(count_, tail_from(depth), beyond));
      if (log_p >= worst_log_p) continue;
      worst_log_p = log_p;
      worst_count = beyond;
      worst_chance = tail_from(depth);
    }
    const double z = binomial_z(count_, worst_chance, worst_count);
    const char* const side = upper ? "upper" : "lower";
    const std::string edge = value_text(law().quantile(split_at(upper, worst_chance)));
    // The edge cuts through a discrete value, of which only a part is counted.
    const std::string subject =
        law().info().discrete
            ? fmt::format("its outer 1/{:.0f}, which starts at {},", 1 / worst_chance, edge)
            : fmt::format("values {} {}", upper ? "above" : "below", edge);
    return {.name = side,
            .value = z,
            .tails = {log_worst_of(levels, worst_log_p)},
            .finding = say("the {} tail is too {}", side, z < 0 ? "thin" : "heavy") +
                       say(": {} occurred {}", subject,
                           times_against(static_cast<double>(worst_count), worst_chance * draws()))
                           .or_else("")};
  }

  Statistic extreme(bool upper) const {
    const engines::Variate& variate = upper ? highest_ : lowest_;
    const double tail = std::clamp(upper ? variate.rank.above : variate.rank.below,
                                   std::numeric_limits<double>::min(), 1.0);
    const double log_so_far = log_worst_of_independent(draws(), std::log(tail));
    const double log_so_near = draws() * std::log1p(-tail);
    Statistic statistic{
        .name = upper ? "highest" : "lowest",
        .value = variate.value,
        .tails = upper ? Tails{log_so_far, log_so_near} : Tails{log_so_near, log_so_far}};
    statistic.finding = log_so_far < log_so_near
                            ? say("{} is too {} to come from {}", variate_text(variate),
                                  upper ? "high" : "low", disclosed(law().info().spec))
                            : say("the {} tail is cut off", upper ? "upper" : "lower") +
                                  say(": values {} {} occurred {}", upper ? "above" : "below",
                                      value_text(variate.value), times_against(0, tail * draws()))
                                      .or_else("");
    return statistic;
  }

  // The ranks beyond the two extremes add up to as much as the second lowest rank does.
  Statistic reach() const {
    const double outside = std::min(1.0, lowest_.rank.below + highest_.rank.above);
    return {.name = "reach",
            .value = outside * draws(),
            .tails = {binomial_tails(count_, outside, 1).log_left.value_or(0)},
            .finding = say("the values stay within {} to {}: others occurred {}",
                           value_text(lowest_.value), value_text(highest_.value),
                           times_against(0, outside * draws()))
                           .or_else("the values stay within too narrow a range")};
  }

  // Some of the sorted values, ever more of them towards the ends, and where each should be.
  PlotData quantile_plot() const {
    PlotData data;
    const auto add_point = [&](std::uint64_t rank, double value) {
      const double below = static_cast<double>(rank) - 0.5;
      data["qq_ideal"].push_back(law().quantile({below / draws(), (draws() - below) / draws()}));
      data["qq_observed"].push_back(value);
    };
    add_point(1, lowest_.value);
    std::uint64_t rank = 0, shown = 1;
    for (const Cell& cell : cells_) {
      rank += cell.count;
      if (cell.count == 0 || rank - shown <= std::min(rank, count_ - rank) / 10) continue;
      add_point(shown = rank, cell.most);
    }
    return data;
  }

  std::vector<Cell> cells_ = std::vector<Cell>(rank_cells::kCells);
  std::uint64_t count_ = 0;
  engines::Variate lowest_;
  engines::Variate highest_;
};

}  // namespace

CheckType dist_tails_check() {
  return {
      .name = "dist-tails",
      .summary = "Are rare values as rare, and as far out, as they should be? (--dist)",
      .definition =
          "`lower` and `upper` are the z-score of the most unlikely count in that side's outer "
          "1/8, 1/16, 1/32 and so on. `lowest` and `highest` are the extreme values, which may be "
          "too far out or not far enough. `reach` is the number of values that were expected "
          "beyond the two extremes together.",
      .accuracy =
          "`lower` and `upper` are exact binomials, with Bonferroni's bound for the number of "
          "counts. The others are exact order statistics. A chance too small for a double counts "
          "as 2e-308.",
      .concerns = "Anyone who studies rare events: losses, failures, overflows and long queues.",
      .references = "Thomas, Luk, Leong and Villasenor, Gaussian random number generators, 2007.",
      .parameters = VariateCheck::parameters(),
      .make = make_check<DistTails>,
      .traits = {
          .is_root_cause = true, .reads_variates = true, .plot = CheckTraits::Plot::kQuantiles}};
}

}  // namespace rngaudit::battery
