#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "battery/checks/testu01/class_counts.hpp"
#include "battery/checks/testu01/kernels/word_kernels.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/sampled_check.hpp"

namespace rngaudit::battery::testu01 {
namespace {

// The first length that shares its class with all longer ones.
std::size_t longest_gap_class(double gaps, double chance) {
  const double log_miss = std::log1p(-chance);
  const double by_tail = std::log(kLeastInClass / gaps) / log_miss;
  const double by_class = 1 + std::log(kLeastInClass / (gaps * chance)) / log_miss;
  return static_cast<std::size_t>(std::max(0.0, std::min(by_tail, by_class)));
}

ClassCounts gap_classes(std::uint64_t gaps, double chance, std::size_t longest) {
  std::vector<double> chances;
  double reached = 1;
  for (std::size_t length = 0; length < longest; ++length, reached *= 1 - chance) {
    chances.push_back(reached * chance);
  }
  chances.push_back(reached);
  return unmerged_classes(chances, gaps);
}

class Gap final : public SampledCheck {
 public:
  Gap(const engines::Domain& domain, const Parameters& parameters)
      : SampledCheck(domain, parameters, {"lengths"}, 1 / interval_chance(parameters)),
        chance_(interval_chance(parameters)),
        interval_(view().interval(parameters.real("low"), parameters.real("high"))),
        longest_(longest_gap_class(static_cast<double>(samples()), chance_)),
        counts_(gap_classes(samples(), chance_, longest_)),
        most_words_(static_cast<std::uint64_t>(std::min(4 * total_words() + 200 / chance_, 1e18))) {
    require_interval(parameters.real("low"), parameters.real("high"));
  }

 private:
  std::size_t read(Words words) override {
    const Words allowed = words.first(std::min<std::uint64_t>(words.size(), most_words_ - read_));
    const std::size_t used = count_gaps(allowed);
    read_ += used;
    // A stream that avoids the interval would otherwise be read for ever.
    const auto length = static_cast<double>(length_);
    starved_ = visits_ < samples() * replications() &&
               (read_ == most_words_ || (length_ >= samples() && length * chance_ > 200));
    if (starved_) give_up();
    return used;
  }

  // Returns how many of the words it used.
  std::size_t count_gaps(Words words) {
    mark_inside(words, interval_, marks_);
    const std::uint64_t wanted = samples_left();
    std::uint64_t found = 0;
    std::size_t start = 0 - length_;  // Of the open gap, which may lie before these words.
    for (std::size_t i = 0; i < marks_.size() && found < wanted; ++i) {
      for (std::uint64_t marks = marks_[i]; marks != 0 && found < wanted; marks &= marks - 1) {
        const std::size_t visit = 64 * i + std::countr_zero(marks);
        counts_.add(std::min(visit - start, longest_));
        start = visit + 1;
        ++found;
      }
    }
    const std::size_t used = found == wanted ? start : words.size();
    length_ = used - start;
    visits_ += found;
    count_samples(found);
    return used;
  }

  double words_spread() const override { return 1 / chance_; }

  void end_replication() override { counts_.end_replication(); }

  std::vector<Statistic> results() const override {
    if (!starved_) return {counts_.result("the gaps between visits to the interval")};
    // By Chernoff's bound, a perfect source gives up in either way with a chance below e^-100.
    return {{.value = disclosed(static_cast<double>(length_)),
             .tails = {.log_right = -100},
             .finding = say("only {} of {} values lie in the interval, where {:.0f} "
                            "should, and none of the last {}",
                            disclosed(visits_), disclosed(read_),
                            disclosed(static_cast<double>(read_) * chance_), disclosed(length_)),
             .published_p = 0.0}};
  }

  double chance_;
  WordInterval interval_;
  std::size_t longest_;
  ClassCounts counts_;
  std::uint64_t most_words_;
  std::uint64_t read_ = 0;
  std::uint64_t visits_ = 0;
  std::size_t length_ = 0;
  std::vector<std::uint64_t> marks_;
  bool starved_ = false;
};

}  // namespace

CheckType gap_type() {
  return {
      .name = "testu01-gap",
      .summary = "Are the waits for a rare value as long as they should be? TestU01's sknuth_Gap.",
      .definition =
          "The lengths of n gaps between visits to an interval, against the geometric "
          "distribution. The test fails at once when a gap reaches both n and 200 times its "
          "mean, or when four times the expected number of values has not completed it.",
      .accuracy = kClassAccuracy,
      .concerns = "Simulations of rare events and waiting times.",
      .references = kGuide,
      .parameters =
          with_common_parameters(200'000, 22,
                                 {{"low", 0.0, "Where the interval starts (Alpha).", 0, 1},
                                  {"high", 1.0 / 256, "Where the interval ends (Beta).", 0, 1}}),
      .make = make_check<Gap>};
}

}  // namespace rngaudit::battery::testu01
