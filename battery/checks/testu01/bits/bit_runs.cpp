#include <algorithm>
#include <array>
#include <cmath>

#include "battery/checks/testu01/bits/bit_checks.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/second_level.hpp"
#include "battery/stats/cell_fit.hpp"
#include "battery/stats/distributions.hpp"
#include "support/error.hpp"

namespace rngaudit::battery::testu01 {
namespace {

class BitRuns final : public SampledCheck {
 public:
  // A sample is a run of zeros and a run of ones, which take four bits on average.
  BitRuns(const engines::Domain& domain, const Parameters& parameters)
      : SampledCheck(domain, parameters, {"lengths", "bits"}, 4.0 / bits_per_word(parameters)),
        field_(field_of(parameters)) {
    if (samples() < 20) throw Error("samples must be at least 20");
    const int classes = 1 + static_cast<int>(std::log2(static_cast<double>(samples()) / 10));
    for (int length = 1; length <= classes; ++length)
      chances_.push_back(std::ldexp(1, -std::min(length, classes - 1)));
    lengths_ = ChiSquareScores(2 * (classes - 1));
    for (auto& totals : totals_) totals.resize(classes);
    require_cells(std::uint64_t{1} << field_.bits);
    limit_words("the bits change so seldom that their runs do not end");
  }

 private:
  // TestU01 stops after the word in which the last run of ones begins.
  std::size_t read(Words words) override {
    const std::uint64_t most_in_word = (field_.bits + 1) / 2;
    words = words.first(std::clamp<std::uint64_t>(samples_left() / most_in_word, 1, words.size()));
    packed_.clear();
    packed_.append(words, field_);
    if (bits_ == 0) {
      // A long run of the other bit stands before the stream, and is taken out again at the end.
      before_ = 1 - (packed_.at(0) >> 63);
      runs_ = {.history = 0 - before_};
    }
    const std::uint64_t begun = runs_.longer_than[0][0];
    count_bit_runs(packed_, runs_);
    count_samples(std::min(samples_left(), runs_.longer_than[0][0] - begun));
    bits_ += packed_.size();
    return words.size();
  }

  double words_spread() const override { return 2.0 / field_.bits; }

  void end_replication() override {
    const auto n = static_cast<double>(samples());
    for (std::uint64_t& count : runs_.longer_than[before_]) --count;
    double chi_square = 0;
    for (std::size_t bit = 0; bit < 2; ++bit) {
      const auto& longer = runs_.longer_than[bit];
      for (std::size_t i = 0; i < chances_.size(); ++i) {
        const std::uint64_t count = longer[i] - (i + 1 < chances_.size() ? longer[i + 1] : 0);
        totals_[bit][i] += count;
        chi_square += std::pow(static_cast<double>(count) - n * chances_[i], 2) /
                      (n * chances_[i] * (1 - chances_[i]));
      }
      changes_ += longer[0];
    }
    lengths_.add(chi_square);
    totals_of_bits_.add((static_cast<double>(bits_) - 4 * n) / std::sqrt(8 * n));
    steps_ += bits_ - 1;
    bits_ = 0;
  }

  Statistic lengths() const {
    std::array<Tails, 2> each{};
    double pearson = 0;
    for (std::size_t bit = 0; bit < 2; ++bit) {
      const CellFit fit = fit_cells(totals_[bit], chances_).value_or(CellFit{.tails = {0, 0.0}});
      each[bit] = fit.tails;
      pearson += fit.chi_square;
    }
    const Tails tails = combine_tails(each);
    Statistic statistic =
        lengths_.result(tails, misfit("the lengths of the runs of equal bits", tails));
    note_correction(
        statistic,
        std::exp(chi_square_tails(lengths_.total_degrees() / replications(), pearson).log_right),
        "TestU01's statistic has a mean 2 above its degrees of freedom");
    return statistic;
  }

  // The changes of bit are fair coins, and the count stops within a word of a fixed number of them.
  Statistic bits() const {
    const std::uint64_t slack = static_cast<std::uint64_t>(field_.bits) * replications();
    const Tails tails{
        binomial_tails(steps_, 0.5, std::min(steps_, changes_ + slack)).log_left.value_or(0),
        binomial_tails(steps_, 0.5, changes_ - std::min(changes_, slack)).log_right};
    Statistic statistic = totals_of_bits_.result(
        tails, tails.is_low() ? "the bits change too often" : "the bits change too seldom");
    note_correction(statistic, std::exp(log_normal_tail(-binomial_z(steps_, 0.5, changes_))),
                    "the variance is half of what TestU01 takes");
    return statistic;
  }

  std::vector<Statistic> results() const override { return {lengths(), bits()}; }

  Field field_;
  std::vector<double> chances_;
  PackedBits packed_;
  RunCounts runs_;
  std::uint64_t before_ = 0;
  std::uint64_t bits_ = 0;
  std::uint64_t steps_ = 0;  // From one bit to the next, in all replications.
  std::uint64_t changes_ = 0;
  std::array<std::vector<std::uint64_t>, 2> totals_;
  ChiSquareScores lengths_{0};
  NormalScores totals_of_bits_;
};

}  // namespace

CheckType bit_runs_type() {
  return {.name = "testu01-bit-runs",
          .summary = "Are runs of equal bits as long as they should be? TestU01's sstring_Run.",
          .definition =
              "Bits are read until there are n runs of zeros and n of ones. `lengths` compares "
              "their lengths with the geometric distribution, and `bits` is the number of bits "
              "read, standardised.",
          .accuracy =
              "The reported p-values are TestU01's, whose `lengths` is not quite chi-square and "
              "whose `bits` has twice the true variance. The verdict rests on Pearson's statistic, "
              "and on the binomial law of the changes of bit.",
          .concerns = "Simulations of coin tosses, streaks and error bursts.",
          .references = kGuide,
          .parameters = with_common_parameters(10'000'000, 0, {bits_parameter(30)}),
          .make = make_check<BitRuns>};
}

}  // namespace rngaudit::battery::testu01
