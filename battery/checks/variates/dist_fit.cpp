#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "battery/checks/findings.hpp"
#include "battery/checks/variates/histogram_cuts.hpp"
#include "battery/checks/variates/variate_check.hpp"
#include "battery/stats/kolmogorov.hpp"

namespace rngaudit::battery {
namespace {

class DistFit final : public VariateCheck {
 public:
  DistFit(const engines::Domain&, const Parameters& parameters)
      : VariateCheck(parameters, {"cells", "distance"}),
        bin_edges_(histogram_cuts(law())),
        cuts_(bin_edges_) {
    for (int step = 1; step < kQuantileCuts; ++step) {
      cuts_.push_back(law().quantile(engines::Split::lower(1.0 * step / kQuantileCuts)));
    }
    std::ranges::sort(cuts_);
    cuts_.erase(std::unique(cuts_.begin(), cuts_.end()), cuts_.end());
    for (const double cut : cuts_) {
      ranks_.push_back(std::max(law().split(cut).below, ranks_.empty() ? 0 : ranks_.back()));
    }
    counts_.resize(cuts_.size() + 1);
  }

 private:
  static constexpr int kQuantileCuts = 128;
  static constexpr std::size_t kPlottedVariates = 8192;

  void add(std::span<const engines::Variate> variates) override {
    for (const engines::Variate& variate : variates) {
      if (!variate.possible) continue;
      ++counts_[cuts_below(variate.rank.below)];
      ++count_;
      if (first_.size() < kPlottedVariates) first_.push_back(variate.value);
    }
  }

  // A binary search without branches, which random ranks would defeat.
  std::size_t cuts_below(double rank) const {
    std::size_t first = 0;
    for (std::size_t size = ranks_.size(); size > 1; size -= size / 2) {
      first += ranks_[first + size / 2] <= rank ? size / 2 : 0;
    }
    return first + (ranks_[first] <= rank ? 1 : 0);
  }

  std::vector<Statistic> statistics() override {
    if (count_ == 0) return all_skipped(needs(1, 0, "possible values"));
    // The bins, with what lies below them first, and what lies above them last.
    std::vector<std::uint64_t> observed(bin_edges_.size() + 1);
    std::vector<double> chances;
    engines::Split previous;
    for (std::size_t cut = 0; cut < cuts_.size(); ++cut) {
      const std::size_t bin = chances.size();
      observed[bin] += counts_[cut];
      if (bin == bin_edges_.size() || cuts_[cut] != bin_edges_[bin]) continue;
      const engines::Split next = law().split(cuts_[cut]);
      chances.push_back(engines::chance_between(std::exchange(previous, next), next));
    }
    observed.back() += counts_.back();
    chances.push_back(previous.above);

    Statistic gap = distance();
    gap.data = plot(observed, chances);
    return {cells(observed, chances), gap};
  }

  Text misfit_text() const { return say("the values do not fit {}", disclosed(law().info().spec)); }

  Statistic cells(const std::vector<std::uint64_t>& observed,
                  const std::vector<double>& chances) const {
    const auto fit = fit_cells(observed, chances);
    if (!fit) return Statistic::skipped("cells", "needs enough values to expect 10 in two cells");
    const std::size_t end =
        fit->worst + 1 < fit->first_cell.size() ? fit->first_cell[fit->worst + 1] : chances.size();
    std::size_t first = fit->first_cell[fit->worst], last = end - 1;
    while (first < last && chances[first] == 0) ++first;
    while (first < last && chances[last] == 0) --last;
    Statistic statistic = fit_statistic("cells", *fit, "the values", bins_text(first, last));
    // The bins' chances differ, so the sum and the expected count both tell which one is overfull.
    statistic.value = *statistic.value;
    if (!fit->tails.is_low()) statistic.finding = statistic.finding.or_else(misfit_text());
    statistic.data = {};
    return statistic;
  }

  // The least value of a bin that is not the one below all edges.
  double start_of(std::size_t bin) const {
    if (!law().info().table.empty()) return bin_edges_[std::min(bin, bin_edges_.size() - 1)];
    return bin_edges_[bin - 1] + (law().info().discrete ? 1 : 0);
  }

  std::string bins_text(std::size_t first, std::size_t last) const {
    if (last == bin_edges_.size()) return fmt::format("values from {:.12g} up", start_of(first));
    if (first == 0) return fmt::format("values up to {:.12g}", bin_edges_[last]);
    if (start_of(first) == bin_edges_[last]) return fmt::format("{:.12g}", bin_edges_[last]);
    return fmt::format("values from {:.12g} to {:.12g}", start_of(first), bin_edges_[last]);
  }

  Statistic distance() const {
    std::size_t worst = 0;
    double worst_share = ranks_[0];
    std::uint64_t below = 0;
    for (std::size_t cut = 0; cut < cuts_.size(); ++cut) {
      below += counts_[cut];
      const double share = static_cast<double>(below) / static_cast<double>(count_);
      if (std::abs(share - ranks_[cut]) <= std::abs(worst_share - ranks_[worst])) continue;
      worst = cut;
      worst_share = share;
    }
    const double ideal = ranks_[worst];
    const double size = std::abs(worst_share - ideal);
    const double precision = law().info().discrete ? 0 : law().info().moments[1] / 10;
    return {.name = "distance",
            .value = size,
            .tails = {kolmogorov_tails(count_, size).log_right},
            .finding = misfit_text() + say(": {} are at most {}, where {} should be",
                                           percent_beside(worst_share, ideal),
                                           number_text(cuts_[worst], precision),
                                           percent_beside(ideal, worst_share))
                                           .or_else("")};
  }

  PlotData plot(const std::vector<std::uint64_t>& observed,
                const std::vector<double>& chances) const {
    PlotData data = {{"variates", first_}, {"discrete", {law().info().discrete ? 1.0 : 0.0}}};
    for (std::size_t bin = 1; bin < bin_edges_.size(); ++bin) {
      data["bin_low"].push_back(start_of(bin));
      data["bin_high"].push_back(bin_edges_[bin]);
      data["bin_observed"].push_back(static_cast<double>(observed[bin]));
      data["bin_expected"].push_back(chances[bin] * static_cast<double>(count_));
    }
    data["count"] = {static_cast<double>(count_)};
    return data;
  }

  std::vector<double> bin_edges_;
  std::vector<double> cuts_;           // The bins' edges and some quantiles, ascending.
  std::vector<double> ranks_;          // The chance up to each cut.
  std::vector<std::uint64_t> counts_;  // Up to each cut from the one before, and above the last.
  std::uint64_t count_ = 0;
  std::vector<double> first_;
};

}  // namespace

CheckType dist_fit_check() {
  return {
      .name = "dist-fit",
      .summary = "Do the values have the stated distribution's shape? (--dist)",
      .definition =
          "`cells` is Pearson's chi-square over the bins of a histogram in the values' own units, "
          "and the two tails beyond it. `distance` is the Kolmogorov-Smirnov distance at the bins' "
          "edges and at 127 quantiles. A rounded value that straddles an edge goes to either side "
          "at random, with the right chances.",
      .accuracy =
          "The cells' chances come from Boost.Math. `cells` has the guarded chi-square tails. "
          "`distance` is at most that of continuous draws, so its tail is a bound.",
      .concerns = "Everyone: the simulation samples another distribution than the one it states.",
      .references = "Knuth, The Art of Computer Programming, volume 2, section 3.3.1.",
      .parameters = VariateCheck::parameters(),
      .make = make_check<DistFit>,
      .traits = {
          .is_root_cause = true, .reads_variates = true, .plot = CheckTraits::Plot::kHistogram}};
}

}  // namespace rngaudit::battery
