#include <fmt/core.h>

#include <cmath>

#include "battery/check.hpp"
#include "battery/checks/findings.hpp"
#include "battery/checks/tallies.hpp"
#include "battery/stats/distributions.hpp"

namespace rngaudit {
namespace {

// Entries are at most 31^2, so 2,048 products fit in 32 bits, where compilers vectorise them.
std::int64_t lagged_product(const std::vector<std::int16_t>& series, std::size_t lag) {
  std::int64_t total = 0;
  for (std::size_t start = lag; start < series.size(); start += 2048) {
    const std::size_t end = std::min(series.size(), start + 2048);
    std::int32_t sum = 0;
    for (std::size_t at = start; at < end; ++at) sum += series[at] * series[at - lag];
    total += sum;
  }
  return total;
}

class Autocorrelation : public Check {
 public:
  Autocorrelation(const Domain& domain, const Parameters& parameters,
                  AutocorrelationTally tally = {})
      : domain_(domain),
        shift_(std::max(0, domain.bits() - 16)),
        scale_(static_cast<std::uint32_t>((1 << 29) / ((domain.max >> shift_) + 1))),
        lags_(parameters.integers("lags")),
        tally_(std::move(tally)) {
    tally_.lags.resize(lags_.size());
  }

  void consume(const Block& block) override {
    const auto values = block.values();
    scores_.resize(values.size());
    squares_.resize(values.size());
    const auto level = [shift = shift_, scale = scale_](std::uint64_t value) {
      return static_cast<int>(static_cast<std::uint32_t>(value >> shift) * scale >> 24);
    };
    // Mirroring a value negates its score exactly, whatever the range.
    const std::uint64_t max = domain_.max;
    for (std::size_t at = 0; at < values.size(); ++at) {
      scores_[at] = static_cast<std::int16_t>(level(values[at]) - level(max - values[at]));
      squares_[at] = static_cast<std::int16_t>(scores_[at] * scores_[at]);
    }
    tally_.squares += lagged_product(scores_, 0);
    tally_.values += values.size();
    for (std::size_t index = 0; index < lags_.size(); ++index) {
      const auto lag = static_cast<std::size_t>(lags_[index]);
      if (lag >= values.size()) continue;
      AutocorrelationTally::Lag& sums = tally_.lags[index];
      sums.products += lagged_product(scores_, lag);
      sums.squared_products += lagged_product(squares_, lag);
      sums.pairs += values.size() - lag;
    }
  }

  std::vector<Statistic> evaluate() override {
    std::vector<Statistic> statistics;
    statistics.reserve(lags_.size());
    for (std::size_t index = 0; index < lags_.size(); ++index) {
      statistics.push_back(statistic(lags_[index], tally_.lags[index]));
    }
    return statistics;
  }

 private:
  Statistic statistic(std::uint64_t lag, const AutocorrelationTally::Lag& sums) const {
    const std::string name = fmt::format("lag{}", lag);
    if (sums.pairs < 30) return Statistic::skipped(name, needs(lag + 30, tally_.values));
    if (sums.squared_products == 0) return Statistic::skipped(name, "needs values that vary");
    const auto pairs = static_cast<double>(sums.pairs);
    const double spread = std::sqrt(static_cast<double>(sums.squared_products));
    const double z = static_cast<double>(sums.products) / spread;
    const double half_step = 1 / std::sqrt(pairs);
    const double correlation = static_cast<double>(sums.products) / pairs *
                               static_cast<double>(tally_.values) /
                               static_cast<double>(tally_.squares);
    return {.name = name,
            .value = correlation,
            .tails = {log_normal_tail(z - half_step), log_normal_tail(-z - half_step)},
            .finding = fmt::format("u[n] and u[n+{}] are correlated: r = {:.3g}", lag, correlation),
            .data = {{"lag", {static_cast<double>(lag)}}, {"correlation", {correlation}}}};
  }

  Domain domain_;
  int shift_;
  std::uint32_t scale_;
  IntegerList lags_;
  AutocorrelationTally tally_;
  std::vector<std::int16_t> scores_;
  std::vector<std::int16_t> squares_;
};

}  // namespace

std::unique_ptr<Check> resume(const Domain& domain, const Parameters& parameters,
                              AutocorrelationTally tally) {
  return std::make_unique<Autocorrelation>(domain, parameters, std::move(tally));
}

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

}  // namespace rngaudit
