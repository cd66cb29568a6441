#include <fmt/format.h>

#include <cmath>

#include "battery/checks/findings.hpp"
#include "battery/kernels/scores.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/tally/poolable.hpp"

namespace rngaudit::battery {
namespace {

// Sums over the pairs at one lag of the values' scores, which lie in -31..31.
struct LagSums {
  std::uint64_t pairs = 0;
  Int128 products = 0;
  Int128 squared_products = 0;

  auto fields() { return std::tie(pairs, products, squared_products); }
};

class Autocorrelation : public PoolableCheckOf<Autocorrelation> {
 public:
  Autocorrelation(const engines::Domain& domain, const Parameters& parameters)
      : domain_(domain),
        shift_(std::max(0, domain.bits() - 16)),
        scale_(static_cast<std::uint32_t>((1 << 29) / ((domain.max >> shift_) + 1))),
        lags_(parameters.integers("lags")) {
    sums_.resize(lags_.size());
  }

  void consume(const Block& block) override {
    const auto values = block.values();
    scores_.resize(values.size());
    squares_.resize(values.size());
    score_values(values, domain_.max, shift_, scale_, scores_.data(), squares_.data());
    sum_of_squares_ += lagged_product(scores_, 0);
    values_ += values.size();
    for (std::size_t index = 0; index < lags_.size(); ++index) {
      const auto lag = static_cast<std::size_t>(lags_[index]);
      if (lag >= values.size()) continue;
      LagSums& sums = sums_[index];
      sums.products += lagged_product(scores_, lag);
      sums.squared_products += lagged_product(squares_, lag);
      sums.pairs += values.size() - lag;
    }
  }

  auto fields() { return std::tie(sums_, sum_of_squares_, values_); }

  std::vector<Statistic> evaluate() override {
    std::vector<Statistic> statistics;
    statistics.reserve(lags_.size());
    for (std::size_t index = 0; index < lags_.size(); ++index) {
      statistics.push_back(statistic(lags_[index], sums_[index]));
    }
    return statistics;
  }

 private:
  Statistic statistic(std::uint64_t lag, const LagSums& sums) const {
    const std::string name = fmt::format("lag{}", lag);
    if (sums.pairs < 30) return Statistic::skipped(name, needs(lag + 30, values_));
    if (sums.squared_products == 0) return Statistic::skipped(name, "needs values that vary");
    const auto pairs = static_cast<double>(sums.pairs);
    const double spread = std::sqrt(static_cast<double>(sums.squared_products));
    const double z = static_cast<double>(sums.products) / spread;
    const double half_step = 1 / std::sqrt(pairs);
    const double correlation = static_cast<double>(sums.products) / pairs *
                               static_cast<double>(values_) / static_cast<double>(sum_of_squares_);
    return {.name = name,
            .value = correlation,
            .tails = {log_normal_tail(z - half_step), log_normal_tail(-z - half_step)},
            .finding = say("u[n] and u[n+{}] are correlated: r = {:.3g}", disclosed(lag),
                           disclosed(correlation)),
            .data = PlotData{{"lag", {static_cast<double>(lag)}}, {"correlation", {correlation}}}};
  }

  engines::Domain domain_;
  int shift_;
  std::uint32_t scale_;
  IntegerList lags_;
  std::vector<LagSums> sums_;  // In the order of lags_.
  Int128 sum_of_squares_ = 0;
  std::uint64_t values_ = 0;
  std::vector<std::int16_t> scores_;
  std::vector<std::int16_t> squares_;
};

}  // namespace

CheckType autocorrelation_check() {
  return {
      .name = "autocorrelation",
      .summary = "Does a value predict the ones that follow it?",
      .definition =
          "`lagN` is the correlation between values N apart, about the ideal mean, with each "
          "value rounded to one of 32 levels.",
      .accuracy =
          "Given their sizes, the products have independent fair signs. Their sum is divided by "
          "its exact standard deviation and taken as normal, with a continuity correction. Such "
          "sums have lighter tails than the normal, and never exceed it by more than 3.2 times.",
      .concerns = "Anyone who depends on the order of values: time series, random walks, games.",
      .references =
          "Knuth, The Art of Computer Programming, volume 2, section 3.3.2 K. Bentkus and "
          "Dzindzalieva, A tight Gaussian bound for weighted sums of Rademacher random variables, "
          "2015.",
      .parameters = {{"lags", IntegerList{1, 2, 3, 4, 5, 6, 7, 8, 16, 32, 64, 128},
                      "The distances between the values", 1, 8192}},
      .make = make_check<Autocorrelation>};
}

}  // namespace rngaudit::battery
