#include <fmt/format.h>

#include <cmath>

#include "battery/checks/findings.hpp"
#include "battery/kernels/sort.hpp"
#include "battery/stats/histogram.hpp"
#include "battery/stats/kolmogorov.hpp"
#include "battery/tally/poolable.hpp"
#include "battery/views/fraction.hpp"

namespace rngaudit::battery {
namespace {

class KolmogorovSmirnov : public MergeableCheckOf<KolmogorovSmirnov>, public Poolable {
 public:
  KolmogorovSmirnov(const engines::Domain& domain, const Parameters&)
      : domain_(domain), bits_(std::min(16, domain.bits())) {
    cells_.resize(std::size_t{1} << bits_);
  }

  void consume(const Block& block) override {
    if (values_ == 0 && !is_later()) sample_.assign(block.values().begin(), block.values().end());
    std::uint32_t* cells = cells_.open(kBlockValues);
    const int shift = 32 - bits_;
    for (const std::uint32_t fraction : block.fractions()) ++cells[fraction >> shift];
    values_ += block.size();
  }

  auto fields() { return std::tie(cells_, values_, sample_); }

  void pool_counts(CountArchive& archive) override { archive(cells_, values_); }

  std::vector<Statistic> evaluate() override {
    if (values_ == 0) return {Statistic::skipped("d", needs(1, 0))};
    const bool has_all = values_ == sample_.size();
    const Distance grid = has_all ? sample_distance(step()) : cell_distance();
    // Spreading each value over its step or cell would give continuous draws, whose distance is at
    // least this one, and at most one step or cell more.
    const double slack = has_all ? step() : step() + std::ldexp(1, -bits_);
    Statistic statistic{.name = "d",
                        .value = grid.size,
                        .tails = {kolmogorov_tails(values_, grid.size).log_right,
                                  kolmogorov_tails(values_, grid.size + slack).log_left},
                        .data = plot()};
    if (has_all && domain_.kind == engines::Domain::Kind::kReal &&
        step() * std::sqrt(values_) <= 0.05) {
      statistic.value = sample_distance(0).size;
      statistic.published_p = std::exp(kolmogorov_tails(values_, *statistic.value).log_right);
    }
    statistic.finding =
        statistic.tails.is_low()
            ? say("the values are spread too evenly to be random (D = {:.3g})",
                  disclosed(grid.size))
            : say("the values are not uniform: {} lie in the lowest {} of the range",
                  percent_beside(grid.observed, grid.ideal),
                  percent_beside(grid.ideal, grid.observed))
                  .or_else("the values are not spread over their range as they should be");
    return {statistic};
  }

 private:
  struct Distance {
    double size = 0;
    double observed = 0;
    double ideal = 0;

    void widen(double gap, double observed_here, double ideal_here) {
      if (gap > size) *this = {gap, observed_here, ideal_here};
    }
  };

  double step() const { return 1 / static_cast<double>(domain_.size()); }

  // Each value stands for the interval of `width` above it.
  Distance sample_distance(double width) {
    Sorter()(sample_);
    const auto n = static_cast<double>(values_);
    Distance distance;
    for (std::size_t rank = 0; rank < sample_.size(); ++rank) {
      const double x = to_real(domain_, sample_[rank]);
      const double below = static_cast<double>(rank) / n;
      const double through = static_cast<double>(rank + 1) / n;
      distance.widen(x - below, below, x);
      distance.widen(through - (x + width), through, x + width);
    }
    return distance;
  }

  double ideal_below(int bits, std::uint64_t cell) const {
    if (domain_.is_power_of_two()) return static_cast<double>(cell) / (1 << bits);
    return static_cast<double>(
               static_cast<std::uint64_t>(first_value_in_cell(domain_, bits, cell))) *
           step();
  }

  Distance cell_distance() {
    const auto counts = cells_.counts();
    Distance distance;
    std::uint64_t below = 0;
    for (std::size_t cell = 1; cell < counts.size(); ++cell) {
      below += counts[cell - 1];
      const double observed = static_cast<double>(below) / static_cast<double>(values_);
      const double ideal = ideal_below(bits_, cell);
      distance.widen(std::abs(observed - ideal), observed, ideal);
    }
    return distance;
  }

  PlotData plot() {
    const int bits = std::min(bits_, 8);
    std::vector<double> ideal = {0}, observed = {0};
    std::uint64_t below = 0, cell = 0;
    for (const std::uint64_t count : coarsen(cells_.counts(), std::size_t{1} << bits)) {
      below += count;
      const double x = ideal_below(bits, ++cell);
      if (x == ideal.back()) continue;
      ideal.push_back(x);
      observed.push_back(static_cast<double>(below) / static_cast<double>(values_));
    }
    return {{"ecdf_x", ideal}, {"ecdf_y", observed}, {"ecdf_ideal", ideal}};
  }

  engines::Domain domain_;
  int bits_;
  Histogram cells_;
  std::uint64_t values_ = 0;
  std::vector<std::uint64_t> sample_;  // The first block.
};

}  // namespace

CheckType ks_check() {
  return {
      .name = "ks",
      .summary = "Does the distribution of the values follow the ideal line?",
      .definition =
          "`d` is the Kolmogorov-Smirnov distance between the empirical and the ideal distribution "
          "function: at every value for up to 16,384 values, and at the edges of 65,536 cells "
          "beyond. For a small sample of reals, the statistic and the p-value that are shown are "
          "the textbook's, which take the numbers as exact.",
      .accuracy =
          "Exact up to 1,000 values (Durbin's matrix, and Birnbaum and Tingey's sum far out). "
          "Beyond, the limit with Vrbik's correction, whose right tail errs on the safe side. On a "
          "grid the distance is at most that of continuous draws, so the right tail is "
          "conservative; the left tail adds one step.",
      .concerns = "Everyone: any average computed from these values is wrong.",
      .references =
          "Marsaglia, Tsang and Wang, Evaluating Kolmogorov's distribution, 2003. Vrbik, "
          "Small-sample corrections to Kolmogorov-Smirnov test statistic, 2018.",
      .make = make_check<KolmogorovSmirnov>,
      .traits = {.judges_the_distribution = true}};
}

}  // namespace rngaudit::battery
