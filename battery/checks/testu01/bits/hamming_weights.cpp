#include <fmt/format.h>

#include <cmath>

#include "battery/checks/testu01/bits/bit_checks.hpp"
#include "battery/checks/testu01/class_counts.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/stats/distributions.hpp"
#include "support/error.hpp"

namespace rngaudit::battery::testu01 {
namespace {

const Parameters& with_long_blocks(const Parameters& parameters) {
  if (parameters.integer("length") < parameters.integer("bits"))
    throw Error("length must be at least bits");
  return parameters;
}

class HammingWeight final : public WeightCheck {
 public:
  HammingWeight(const engines::Domain& domain, const Parameters& parameters)
      : WeightCheck(domain, with_long_blocks(parameters), {"weights"}, 1),
        counts_(binomial_chances(length(), 0.5), samples()) {}

 private:
  void add_weights(std::span<const std::uint32_t> weights) override {
    for (const std::uint32_t weight : weights) counts_.add(weight);
  }

  void end_replication() override { counts_.end_replication(); }

  std::vector<Statistic> results() const override {
    return {counts_.result(say("the numbers of ones in {}-bit blocks", disclosed(length())))};
  }

  ClassCounts counts_;
};

Parameters in_whole_blocks(const Parameters& parameters) {
  const std::int64_t blocks = parameters.integer("samples") / parameters.integer("length");
  if (blocks == 0) throw Error("samples must be at least length");
  return with_samples(with_long_blocks(parameters), blocks);
}

class HammingSpread final : public WeightCheck {
 public:
  HammingSpread(const engines::Domain& domain, const Parameters& parameters)
      : WeightCheck(domain, in_whole_blocks(parameters), {"chi-square"}, 1) {}

 private:
  void add_weights(std::span<const std::uint32_t> weights) override {
    for (const std::uint32_t weight : weights) squares_ += std::pow(2.0 * weight - length(), 2);
  }

  void end_replication() override {
    scores_.add(squares_ / length());
    squares_ = 0;
  }

  // A sum of signs has lighter tails than a normal number, but it can be exactly 0.
  std::vector<Statistic> results() const override {
    const double degrees = scores_.total_degrees(), total = scores_.total();
    const double reach = std::sqrt(total) + std::sqrt(degrees / length());
    const Tails tails{chi_square_tails(degrees, total).log_right,
                      chi_square_tails(degrees, reach * reach).log_left};
    return {
        scores_.result(tails, say("the numbers of ones in {}-bit blocks lie too {} one half",
                                  disclosed(length()), tails.is_low() ? "close to" : "far from"))};
  }

  double squares_ = 0;
  ChiSquareScores scores_{static_cast<double>(samples())};
};

class HammingCorrelation final : public WeightCheck {
 public:
  HammingCorrelation(const engines::Domain& domain, const Parameters& parameters)
      : WeightCheck(domain, parameters, {"z"}, 1) {}

 private:
  // Twice the excess of ones is a whole number.
  void add_weights(std::span<const std::uint32_t> weights) override {
    std::int64_t sum = 0, last = last_;
    const std::int64_t bits = length();
    for (const std::uint32_t weight : weights) {
      const std::int64_t excess = 2 * std::int64_t{weight} - bits;
      sum += last * excess;
      last = excess;
    }
    sum_ += sum;
    last_ = last;
  }

  void end_replication() override {
    scores_.add(static_cast<double>(sum_) /
                (length() * std::sqrt(static_cast<double>(samples() - 1))));
    sum_ = last_ = 0;
  }

  std::vector<Statistic> results() const override {
    const double z = scores_.total();
    return {
        scores_.result(sum_tails(z, static_cast<double>(samples() - 1) * replications()),
                       say("the numbers of ones in neighbouring {}-bit blocks are {} correlated",
                           disclosed(length()), z > 0 ? "positively" : "negatively"))};
  }

  std::int64_t sum_ = 0;
  std::int64_t last_ = 0;
  NormalScores scores_;
};

}  // namespace

CheckType hamming_weight_type() {
  return {
      .name = "testu01-hamming-weight",
      .summary = "Do blocks hold the right numbers of ones? TestU01's sstring_HammingWeight.",
      .definition =
          "The numbers of ones in n blocks of L >= s bits, against the binomial distribution.",
      .accuracy = kClassAccuracy,
      .concerns = "Programs that use many bits of each value, such as bit masks.",
      .references = kGuide,
      .parameters = with_common_parameters(
          1'000'000, 0,
          {bits_parameter(30), {"length", std::int64_t{30}, "The bits in a block (L).", 1, 1e6}}),
      .make = make_check<HammingWeight>};
}

CheckType hamming_spread_type() {
  return {.name = "testu01-hamming-weight-2",
          .summary = "Is each long block half ones? TestU01's sstring_HammingWeight2.",
          .definition =
              "n bits are cut into blocks of L >= s. The statistic is the sum of the squares of "
              "the blocks' standardised numbers of ones.",
          .accuracy =
              "Chi-square with one degree of freedom for each block. The true right tail is "
              "lighter, and the verdict's left tail allows for whole counts.",
          .concerns = "Programs that use many bits of each value, such as bit masks.",
          .references = kGuide,
          .parameters = with_common_parameters(
              100'000'000, 0,
              {bits_parameter(30),
               {"length", std::int64_t{1000000}, "The bits in a block (L).", 1, 1e9}}),
          .make = make_check<HammingSpread>};
}

CheckType hamming_correlation_type() {
  return {
      .name = "testu01-hamming-correlation",
      .summary = "Are neighbouring counts of ones uncorrelated? TestU01's sstring_HammingCorr.",
      .definition =
          "The correlation between the numbers of ones in successive blocks, among n blocks of L "
          "bits, standardised.",
      .accuracy =
          "Normal. The verdict's tails are widened for few blocks, as in Bernstein's inequality.",
      .concerns = "Programs that use many bits of each value, such as bit masks.",
      .references = kGuide,
      .parameters = with_common_parameters(
          1'000'000, 0,
          {bits_parameter(30), {"length", std::int64_t{30}, "The bits in a block (L).", 1, 1e4}}),
      .make = make_check<HammingCorrelation>};
}

}  // namespace rngaudit::battery::testu01
