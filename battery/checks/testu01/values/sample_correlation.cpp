#include <fmt/format.h>

#include <cmath>

#include "battery/checks/testu01/kernels/group_kernels.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/sampled_check.hpp"
#include "battery/checks/testu01/second_level.hpp"
#include "battery/stats/distributions.hpp"

namespace rngaudit::battery::testu01 {
namespace {

class SampleCorrelation final : public SlidingCheck {
 public:
  SampleCorrelation(const engines::Domain& domain, const Parameters& parameters)
      : SlidingCheck(domain, parameters, {"z"}, parameters.integer("lag")),
        lag_(parameters.integer("lag")) {
    require_resolution(total_words() <= 1e-3 * view().points() * view().points(),
                       "values that are nearly continuous");
  }

 private:
  void add_stretches(Words words) override {
    excess_ += lagged_products(words, view().dropped(), lag_) -
               static_cast<double>(words.size() - lag_) / 4;
  }

  double products() const { return static_cast<double>(samples() - lag_); }

  void end_replication() override {
    scores_.add(excess_ * std::sqrt(12 / products()));
    excess_ = 0;
  }

  // A product has the variance 7/144, and the covariance 3/144 with each of the two that share a
  // value with it. That makes 13/144, where TestU01 has 12/144.
  std::vector<Statistic> results() const override {
    const double z = scores_.total() * std::sqrt(12.0 / 13);
    Statistic statistic =
        scores_.result(sum_tails(z, products() * replications()),
                       say("the products of values {} apart are too {} on average", disclosed(lag_),
                           z > 0 ? "large" : "small"));
    note_correction(statistic, std::exp(log_normal_tail(z)),
                    "the variance is 13/12 of what TestU01 takes");
    return {statistic};
  }

  std::size_t lag_;
  double excess_ = 0;
  NormalScores scores_;
};

}  // namespace

CheckType sample_correlation_type() {
  return {
      .name = "testu01-sample-correlation",
      .summary = "Are values at a lag uncorrelated? TestU01's svaria_SampleCorr.",
      .definition = "The sum of u[i] u[i + k] - 1/4 over n values, standardised.",
      .accuracy =
          "The reported p-value has TestU01's variance of 1/12 for each term. The verdict rests on "
          "the true one, 13/144.",
      .concerns = "Any simulation that takes successive values to be independent.",
      .references = kGuide,
      .parameters = with_common_parameters(
          10'000'000, 0, {{"lag", std::int64_t{1}, "How far apart the values are (k).", 1, 1e4}}),
      .make = make_check<SampleCorrelation>};
}

}  // namespace rngaudit::battery::testu01
