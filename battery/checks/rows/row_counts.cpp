#include "battery/checks/rows/row_counts.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "battery/checks/findings.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/stats/score_sum.hpp"

namespace rngaudit::battery {

std::string too_often_text(double excess) {
  if (excess >= 2) return fmt::format("{:.3g} times too often", excess + 1);
  return fmt::format("{:.{}g}% too often", 100 * excess, excess < 0.995 ? 2 : 3);
}

Text WorstCount::Cell::excess_text() const {
  const auto observed = static_cast<double>(count);
  const double excess = observed / expected() - 1;
  const Text size = count == 0        ? "never"
                    : count == trials ? "every time"
                    : excess > 0
                        ? say("{}", disclosed(too_often_text(excess)))
                        : say("{:.2g}% too seldom", disclosed(std::min(-100 * excess, 99.0)));
  return say("{} ({})", size, times_against(observed, expected()));
}

void WorstCount::add(const Cell& cell) {
  ++cells_;
  const auto count = static_cast<double>(cell.count);
  const double mean = cell.expected();
  const bool is_high = count >= mean;
  double& worst = is_high ? high_deviance_ : low_deviance_;
  // The deviance is at most this, which spares most cells the logarithm.
  if ((count - mean) * (count - mean) <= worst * mean) return;
  if (const double distance = deviance(count, mean); distance > worst) {
    worst = distance;
    (is_high ? high_ : low_) = cell;
  }
}

std::pair<Statistic, WorstCount::Cell> WorstCount::judge() const {
  const double log_high = binomial_tails(high_.trials, high_.chance, high_.count).log_right;
  const double log_low = binomial_tails(low_.trials, low_.chance, low_.count).log_left.value_or(0);
  const bool is_high = low_deviance_ < 0 || (high_deviance_ >= 0 && log_high <= log_low);
  const Cell& cell = is_high ? high_ : low_;
  return {{.value = disclosed(static_cast<double>(cell.count)),
           .tails = {log_worst_of(2 * cells_, is_high ? log_high : log_low)}},
          cell};
}

std::optional<double> WorstCount::ruled_out_excess(double log_level) const {
  const std::uint64_t trials = high_.trials;
  const double chance = high_.chance;
  const auto fails = [&](std::uint64_t count) {
    return log_worst_of(2 * cells_, binomial_tails(trials, chance, count).log_right) < log_level;
  };
  if (trials == 0 || !fails(trials)) return {};
  std::uint64_t passing = 0, failing = trials;
  while (passing + 1 < failing) {
    const std::uint64_t middle = passing + (failing - passing) / 2;
    (fails(middle) ? failing : passing) = middle;
  }
  double missed = chance, found = 1;
  for (int round = 0; round < 50; ++round) {
    const double middle = (missed + found) / 2;
    (binomial_tails(trials, middle, failing).log_right >= std::log(0.95) ? found : missed) = middle;
  }
  return round_up_to_two_digits(found / chance - 1);
}

// Pearson's sum is too large when a cell overflows, and the likelihood ratio when one runs empty,
// so the smaller is taken far out. Cells with a mean of E also make the sum more skewed than
// chi-square is, by a factor of about 1 + 2 / E. Shrinking the excess more than makes up for that.
Statistic dealt_fit(std::span<const double> observed, std::span<const double> expected,
                    double degrees, double scale) {
  double pearson = 0, ratio = 0;
  for (std::size_t cell = 0; cell < observed.size(); ++cell) {
    const double excess = observed[cell] - expected[cell];
    pearson += scale * excess * excess / expected[cell];
    ratio += scale * 2 * deviance(observed[cell], expected[cell]);
  }
  // With few cells the sum takes few values, and each count stands for half a unit around it.
  const double least = std::ranges::min(expected);
  const double root =
      std::max(0.0, std::sqrt(std::min(pearson, ratio)) - std::sqrt(scale / least / degrees) / 2);
  const double excess = (root * root - degrees) / std::sqrt(1 + 1 / least);
  return {.value = disclosed(pearson),
          .tails = {chi_square_tails(degrees, degrees + excess).log_right}};
}

ScoreCounts::ScoreCounts(std::vector<double> chances) : chances_(std::move(chances)) {
  constexpr double kLeastChance = 1e-250;
  while (chances_.back() < kLeastChance) chances_.pop_back();
  while (chances_[first_] < kLeastChance) chances_[first_++] = 0;
  counts_.resize(chances_.size());
}

Statistic ScoreCounts::judge(const Text& subject, const Text& things, const Text& hint_if_low,
                             const Text& hint_if_high) const {
  const auto rows = static_cast<double>(std::reduce(counts_.begin(), counts_.end()));
  if (first_ + 1 >= counts_.size()) return Statistic::skipped("", "is the same for every row");
  if (rows == 0) return Statistic::skipped("", needs(2, 1, "rows"));
  double mean = 0, sum = 0;
  for (std::size_t score = first_; score < chances_.size(); ++score)
    mean += static_cast<double>(score) * chances_[score];
  std::vector<double> scores(chances_.size());
  PlotData data;
  for (std::size_t score = 0; score < scores.size(); ++score) {
    scores[score] = static_cast<double>(score) - mean;
    sum += scores[score] * static_cast<double>(counts_[score]);
  }
  // The plot starts at 0, so that a cell's number is its score.
  constexpr std::size_t kMostPlotted = 256;
  std::size_t end = counts_.size();
  while (counts_[end - 1] == 0 && rows * chances_[end - 1] < 0.01) --end;
  for (std::size_t score = 0; score < end && end <= kMostPlotted; ++score) {
    data["observed"].push_back(static_cast<double>(counts_[score]));
    data["expected"].push_back(rows * chances_[score]);
  }
  const double average = static_cast<double>(sum_) / rows;
  const int digits = std::clamp(
      2 + static_cast<int>(std::log10(1 + mean / (std::abs(average - mean) + 1e-9))), 3, 9);
  const Text& hint = sum < 0 ? hint_if_low : hint_if_high;
  return {.value = disclosed(average),
          .tails = score_sum_tails(chances_, scores, rows, sum),
          .finding = say("{} {:.{}g} {} on average, where {:.{}g} would be fair{}{}", subject,
                         disclosed(average), disclosed(digits), things, disclosed(mean),
                         disclosed(digits), hint.empty() ? "" : ": ", hint),
          .data = disclosed(std::move(data))};
}

void add_likely_cause(std::vector<Statistic>& statistics, const Text& cause) {
  const auto log_p = [](const Statistic& statistic) { return statistic.tails.log_right; };
  if (!cause.empty())
    std::ranges::min_element(statistics, {}, log_p)->finding += ". Likely cause: " + cause;
}

std::optional<WorstFit> worst_fit(const std::vector<std::vector<std::uint64_t>>& sets) {
  std::optional<WorstFit> worst;
  double fits = 0;
  for (std::size_t set = 0; set < sets.size(); ++set) {
    const auto fit = fit_cells(sets[set]);
    if (!fit) continue;
    ++fits;
    if (worst && worst->statistic.tails.log_right <= fit->tails.log_right) continue;
    worst = {
        {.value = disclosed(fit->chi_square), .tails = {fit->tails.log_right}, .data = fit->plot()},
        set,
        fit->first_cell[fit->worst],
        fit->observed.size() == sets[set].size(),
        fit->observed[fit->worst],
        fit->expected[fit->worst]};
  }
  if (worst)
    worst->statistic.tails.log_right = log_worst_of(fits, worst->statistic.tails.log_right);
  return worst;
}

}  // namespace rngaudit::battery
