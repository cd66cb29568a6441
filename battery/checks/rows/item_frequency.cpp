#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "battery/checks/findings.hpp"
#include "battery/checks/rows/row_check.hpp"
#include "battery/checks/rows/row_counts.hpp"

namespace rngaudit::battery {
namespace {

constexpr engines::KindSet kCountedKinds = {engines::Kind::kSymbols, engines::Kind::kCounts,
                                            engines::Kind::kDraws};

class ItemFrequency final : public RowCheck {
 public:
  ItemFrequency(const engines::Domain&, const Parameters&)
      : RowCheck(kCountedKinds, {"all", "worst", "coarse"}) {}

  std::vector<RuledOut> rules_out(double log_level) const override {
    const auto excess = counts_.empty() || !shape().chances.empty()
                            ? std::nullopt
                            : cells().ruled_out_excess(log_level);
    if (!excess) return {};
    return {{"row-item-bias", *excess, "an item that comes " + too_often_text(*excess), false}};
  }

 private:
  void start() override {
    counts_ = shape().counts;
    counts_.resize(shape().items());
    weights_ = shape().chances;
    weights_.resize(shape().items(), 1);
  }

  void add(Row row, std::uint64_t) override {
    for (const engines::Item item : row) ++counts_[item];
  }

  std::uint64_t trials() const {
    return std::reduce(counts_.begin(), counts_.end()) / shape().width;
  }

  WorstCount cells() const {
    const double scale =
        static_cast<double>(shape().width) / std::reduce(weights_.begin(), weights_.end());
    const std::uint64_t count = trials();
    WorstCount worst;
    for (std::size_t item = 0; item < counts_.size(); ++item)
      worst.add({item, counts_[item], count, weights_[item] * scale});
    return worst;
  }

  std::vector<Statistic> statistics() override {
    if (trials() == 0 || counts_.size() < 2)
      return {3, Statistic::skipped("", "needs two outcomes, and a count")};
    auto [worst, cell] = cells().judge();
    worst.finding = say(
        "{} comes {}",
        ((shape().are_numbers ? "the number " : "") + item_text(cell.index)).or_else("one item"),
        cell.excess_text());
    constexpr std::size_t kCoarseGroups = 8;
    Statistic all = fit(counts_.size());
    if (!all.tails.is_low() && worst.tails.log_right < std::log(1e-3)) all.finding = worst.finding;
    return {all, worst,
            counts_.size() >= 2 * kCoarseGroups
                ? fit(kCoarseGroups)
                : Statistic::skipped("", needs(2 * kCoarseGroups, counts_.size(), "items"))};
  }

  Statistic fit(std::size_t groups) const {
    const std::size_t items = counts_.size(), width = shape().width;
    // A draw of most items is judged by those that it leaves.
    const bool counts_the_rest = width > 1 && 2 * width > items;
    std::vector<std::uint64_t> counts(groups);
    std::vector<double> weights(groups);
    for (std::size_t item = 0; item < items; ++item) {
      counts[item * groups / items] += counts_the_rest ? rows() - counts_[item] : counts_[item];
      weights[item * groups / items] += weights_[item];
    }
    const auto fit = fit_cells(counts, weights);
    if (!fit) return Statistic::skipped("", "needs more rows");
    const auto first_item = [&](std::size_t cell) {
      return cell < fit->first_cell.size() ? (fit->first_cell[cell] * items + groups - 1) / groups
                                           : items;
    };
    const std::size_t first = first_item(fit->worst), last = first_item(fit->worst + 1) - 1;
    Statistic statistic = fit_statistic(
        "", *fit, counts_the_rest ? "the items that are not drawn" : "the items",
        last > first ? (item_text(first) + " to " + item_text(last)).or_else("one group")
                     : item_text(first));
    if (width > 1) {
      // A draw of k from n has (n - k) / (n - 1) of the variance of k independent ones.
      const auto others = static_cast<double>(counts_the_rest ? width : items - width);
      const Statistic dealt = dealt_fit(fit->observed, fit->expected, fit->degrees,
                                        static_cast<double>(items - 1) / others);
      if (fit->tails.is_low()) statistic.finding = "the items do not follow their ideal counts";
      statistic.value = dealt.value;
      statistic.tails = dealt.tails;
    } else if (shape().kind == engines::Kind::kCounts && fit->observed.size() < groups) {
      // Such a table may lack the outcomes that never came, and then looks too even.
      statistic.tails.log_left.reset();
    }
    return statistic;
  }

  std::vector<std::uint64_t> counts_;
  std::vector<double> weights_;
};

}  // namespace

CheckType item_frequency_check() {
  return {.name = "item-frequency",
          .summary = "Does every symbol, outcome or ball come equally often?",
          .definition =
              "`all` is the chi-square of the items' counts, `coarse` that of 8 groups of "
              "neighbours, and `worst` the least likely count. For draws of k from n the sum is "
              "multiplied by (n - 1) / (n - k). A table of counts may state unequal chances.",
          .accuracy =
              "`worst` is an exact binomial tail with Bonferroni's bound. Far out, the others take "
              "the smaller of Pearson's sum and the likelihood ratio.",
          .concerns = "Everyone: the coin, the die or the drum is loaded.",
          .references = "Joe, Tests of uniformity for sets of lotto numbers (1993).",
          .make = make_check<ItemFrequency>,
          .traits = {.is_root_cause = true, .reads_rows_of = kCountedKinds}};
}

}  // namespace rngaudit::battery
