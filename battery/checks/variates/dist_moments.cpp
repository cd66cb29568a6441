#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "battery/checks/findings.hpp"
#include "battery/checks/variates/moment_scores.hpp"
#include "battery/checks/variates/rank_cells.hpp"
#include "battery/checks/variates/variate_check.hpp"
#include "battery/stats/score_sum.hpp"

namespace rngaudit::battery {
namespace {

class DistMoments final : public VariateCheck {
 public:
  DistMoments(const engines::Domain&, const Parameters& parameters)
      : VariateCheck(parameters, {"mean", "sd", "skewness", "kurtosis"}) {}

 private:
  void add(std::span<const engines::Variate> variates) override {
    const double scale = 1 / law().info().moments[1];
    for (const engines::Variate& variate : variates) {
      if (!variate.possible) continue;
      if (count_++ == 0) origin_ = std::clamp(variate.value, -1e100, 1e100);
      ++counts_[rank_cells::cell_of(variate.rank)];
      const double x = std::clamp((variate.value - origin_) * scale, -1e50, 1e50);
      const double square = x * x;
      sums_ = {sums_[0] + x, sums_[1] + square, sums_[2] + square * x, sums_[3] + square * square};
    }
  }

  // As LawInfo::moments.
  std::array<double, 4> sample_moments() const {
    const auto n = static_cast<double>(count_);
    const double m1 = sums_[0] / n, m2 = sums_[1] / n, m3 = sums_[2] / n, m4 = sums_[3] / n;
    const double variance = m2 - m1 * m1;
    const double third = m3 - m1 * (3 * m2 - 2 * m1 * m1);
    const double fourth = m4 - m1 * (4 * m3 - m1 * (6 * m2 - 3 * m1 * m1));
    const double sd = law().info().moments[1];
    if (!(variance > 1e-100)) return {origin_ + m1 * sd, 0, 0, 0};
    return {origin_ + m1 * sd, std::sqrt(variance) * sd, third / std::pow(variance, 1.5),
            fourth / (variance * variance)};
  }

  Tails tails_of(const MomentScores& cells, const std::vector<double>& scores) const {
    const std::size_t first = rank_cells::cell_at(false, cells.depth);
    const std::size_t last = rank_cells::cell_at(true, cells.depth);
    double sum = 0;
    for (std::size_t cell = 0; cell < counts_.size(); ++cell) {
      sum += static_cast<double>(counts_[cell]) * scores[std::clamp(cell, first, last) - first];
    }
    return score_sum_tails(cells.chances, scores, static_cast<double>(count_), sum);
  }

  std::vector<Statistic> statistics() override {
    if (count_ < kLeastMomentDraws) return all_skipped(needs(kLeastMomentDraws, count_));
    constexpr std::array kTitles = {"mean", "standard deviation", "skewness", "kurtosis"};
    const MomentScores cells = moment_scores(law(), count_);
    const std::array<double, 4> measured = sample_moments();
    std::vector<Statistic> all = all_skipped("needs a distribution with more likely values");
    // A large error in one moment moves the scores of those above it, so their findings name it.
    Text lower_faults;
    for (std::size_t i = 0; i < cells.scores.size(); ++i) {
      const double ideal = law().info().moments[i];
      const double gap = measured[i] - ideal;
      const Text text = say("the {} is {}, not {}", kTitles[i], number_text(measured[i], gap),
                            number_text(ideal, gap))
                            .or_else(say("the {} is not {:.4g}", kTitles[i], disclosed(ideal)));
      all[i] = {.name = names()[i],
                .value = measured[i],
                .tails = tails_of(cells, cells.scores[i]),
                .finding = lower_faults + text,
                .note = "ideal: " +
                        Text(number_text(ideal, gap)).or_else(say("{:.4g}", disclosed(ideal)))};
      if (all[i].tails.log_smaller() < std::log(1e-6)) lower_faults += text + "; ";
    }
    return all;
  }

  std::vector<std::uint64_t> counts_ = std::vector<std::uint64_t>(rank_cells::kCells);
  std::uint64_t count_ = 0;
  double origin_ = 0;             // The first value: powers of a distance from it do not cancel.
  std::array<double, 4> sums_{};  // Of the first four powers, in the law's standard deviations.
};

}  // namespace

CheckType dist_moments_check() {
  return {
      .name = "dist-moments",
      .summary = "Are the mean, the spread, the skewness and the kurtosis right? (--dist)",
      .definition =
          "The statistics that are shown are the sample's `mean`, `sd`, `skewness` and `kurtosis` "
          "(3 for a normal). Their p-values are those of the sums of the distribution's orthogonal "
          "polynomials of degree 1 to 4, which for a normal are Hermite's. For these sums, values "
          "count as the middles of narrow cells, and the 16 that are expected furthest out at each "
          "end share one cell, so that a heavy tail cannot rule them.",
      .accuracy =
          "A saddlepoint with a continuity correction, on exact cell chances. Against importance "
          "sampling at p = 1e-12, for 64 to a million draws of light-tailed, heavy-tailed and "
          "discrete distributions, it is never more than 30% too small.",
      .concerns = "Everyone: averages, variances and risks computed from these values are wrong.",
      .references = "Neyman, Smooth test for goodness of fit, 1937.",
      .parameters = VariateCheck::parameters(),
      .make = make_check<DistMoments>,
      .traits = {.is_root_cause = true,
                 .reads_variates = true,
                 .gives_moments = true,
                 .plot = CheckTraits::Plot::kQuantiles}};
}

}  // namespace rngaudit::battery
