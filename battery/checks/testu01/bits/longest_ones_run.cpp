#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "battery/checks/testu01/bits/bit_checks.hpp"
#include "battery/checks/testu01/class_counts.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "support/error.hpp"

namespace rngaudit::battery::testu01 {
namespace {

constexpr std::size_t kMostRunLength = 100;

// The logarithm of the chance that no run of ones in `bits` bits is longer than `length`. Longer
// runs start at about bits / 2^(length + 2) places, whose number is nearly Poisson.
double log_no_longer_run(double bits, double length) { return -bits * std::exp2(-length - 2); }

std::vector<double> longest_run_chances(double bits) {
  std::vector<double> chances;
  double below = 0;
  for (std::size_t length = 0; length < kMostRunLength; ++length) {
    const double at_most = std::exp(log_no_longer_run(bits, static_cast<double>(length)));
    chances.push_back(at_most - below);
    below = at_most;
  }
  chances.push_back(1 - below);
  return chances;
}

std::vector<std::string> longest_run_names(const Parameters& parameters) {
  if (parameters.text("overall") == "no") return {"lengths"};
  return {"lengths", "overall"};
}

class LongestOnesRun final : public SampledCheck {
 public:
  LongestOnesRun(const engines::Domain& domain, const Parameters& parameters)
      : SampledCheck(domain, parameters, longest_run_names(parameters),
                     static_cast<double>(whole_words(parameters))),
        field_(field_of(parameters)),
        block_words_(whole_words(parameters)),
        length_(static_cast<double>(block_words_) * field_.bits),
        counts_(longest_run_chances(length_), samples()) {
    if (static_cast<double>(samples()) * replications() > length_ * length_ / 1000) {
      throw Error(
          "too many samples for the limiting law of the longest run: lower them, or raise length");
    }
    require_cells(std::uint64_t{1} << field_.bits);
  }

 private:
  static std::uint64_t whole_words(const Parameters& parameters) {
    return parameters.integer("length") / bits_per_word(parameters);
  }

  std::size_t words_held() const override { return filled_; }

  std::size_t read(Words words) override {
    words = words.first(std::min<std::uint64_t>(words.size(), block_words_ - filled_));
    packed_.clear();
    packed_.append(words, field_);
    // A run that crosses into this block counts whole only for the overall longest.
    if (crossing_ > 0) {
      std::uint64_t ones = 0;
      for (const std::uint64_t word : packed_.words()) {
        ones += std::countl_one(word);
        if (word != UINT64_MAX) break;
      }
      overall_ = std::max(overall_, crossing_ + ones);
      crossing_ = ones == packed_.size() ? crossing_ + ones : 0;
    }
    extend_ones_runs(packed_, runs_);
    filled_ += words.size();
    if (filled_ == block_words_) {
      counts_.add(std::min<std::uint64_t>(runs_.longest, kMostRunLength));
      overall_ = std::max(overall_, runs_.longest);
      crossing_ = runs_.open;
      runs_ = {};
      filled_ = 0;
      count_samples(1);
    }
    return words.size();
  }

  void end_replication() override { counts_.end_replication(); }

  std::vector<Statistic> results() const override {
    const double bits = total_words() * field_.bits;
    const auto longest = static_cast<double>(overall_);
    const double log_starts = std::log(bits) - (longest + 1) * std::log(2);
    const Tails tails{log_starts < -30 ? log_starts : std::log(-std::expm1(-std::exp(log_starts))),
                      log_no_longer_run(bits, longest)};
    std::vector<Statistic> statistics{
        counts_.result(
            say("the longest runs of ones in blocks of {:.0f} bits", disclosed(length_))),
        {.value = longest,
         .tails = tails,
         .finding =
             say("the longest run of ones in {:.0f} bits has {}, which is too {}", disclosed(bits),
                 say("{}", overall_).or_else("a number of ones"), tails.is_low() ? "few" : "many"),
         .published_p = discrete_p_value(tails)}};
    statistics.resize(statistic_count());
    return statistics;
  }

  Field field_;
  std::uint64_t block_words_;
  double length_;
  ClassCounts counts_;
  PackedBits packed_;
  OnesRuns runs_;
  std::uint64_t filled_ = 0;
  std::uint64_t crossing_ = 0;
  std::uint64_t overall_ = 0;
};

}  // namespace

CheckType longest_ones_run_type() {
  return {
      .name = "testu01-longest-run",
      .summary =
          "Is the longest run of ones as long as it should be? TestU01's sstring_LongestHeadRun.",
      .definition =
          "`lengths` compares the longest runs of ones in n blocks of L bits with their limiting "
          "distribution. `overall` is the longest run in all the bits.",
      .accuracy =
          "The limit is off by about log(L) / L, so the blocks may number at most L^2 / 1000. The "
          "verdict on `lengths` has the tails that rngaudit's own checks use for sparse cells.",
      .concerns = "Simulations of streaks and error bursts.",
      .references = kGuide,
      .parameters = with_common_parameters(
          1000, 0,
          {bits_parameter(30),
           {"length", std::int64_t{100020}, "The bits in a block (L).", 1000, 1e10},
           {.name = "overall",
            .default_value = "yes",
            .meaning = "Whether `overall` is reported.",
            .choices = {"yes", "no"}}}),
      .make = make_check<LongestOnesRun>};
}

}  // namespace rngaudit::battery::testu01
