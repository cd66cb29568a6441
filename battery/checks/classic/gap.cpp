#include <fmt/format.h>

#include <cmath>

#include "battery/checks/findings.hpp"
#include "battery/stats/histogram.hpp"
#include "battery/tally/poolable.hpp"
#include "battery/views/fraction.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

class Gap : public MergeableCheckOf<Gap>, public Poolable {
 public:
  Gap(const engines::Domain& domain, const Parameters& parameters)
      : domain_(domain),
        bits_(parameters.small_integer("interval_bits")),
        bound_(static_cast<std::uint64_t>(first_value_in_cell(domain, bits_, 1))),
        chance_(static_cast<double>(bound_) / static_cast<double>(domain.size())),
        hits_(kBlockValues) {
    lengths_.resize(static_cast<std::size_t>(24 / chance_));
  }

  void consume(const Block& block) override {
    const auto values = block.values();
    const std::uint64_t bound = bound_;
    std::size_t found = 0;
    for (std::size_t at = 0; at < values.size(); ++at) {
      hits_[found] = static_cast<std::uint16_t>(at);
      found += values[at] < bound ? 1 : 0;
    }
    auto hits = std::span(hits_).first(found);
    if (is_later() && gap_start_ == 0 && !hits.empty()) {
      first_visit_ = values_ + hits.front();
      gap_start_ = first_visit_ + 1;
      hits = hits.subspan(1);
    }
    for (const std::uint16_t hit : hits) end_gap(values_ + hit);
    values_ += values.size();
  }

  void merge_with(Gap& next) {
    if (next.gap_start_ > 0) {
      end_gap(values_ + next.first_visit_);
      add_counts(lengths_, next.lengths_);
      longest_ = std::max(longest_, next.longest_);
      gap_start_ = values_ + next.gap_start_;
    }
    values_ += next.values_;
  }

  void pool_counts(CountArchive& archive) override {
    archive(lengths_);
    if (archive.is_adding()) ++pooled_streams_;
  }
  bool pools(std::string_view statistic) const override { return statistic == "lengths"; }

  std::vector<Statistic> evaluate() override { return {lengths(), longest()}; }

 private:
  void end_gap(std::uint64_t visit) {
    const std::uint64_t length = visit - gap_start_;
    ++lengths_[std::min(length, lengths_.size() - 1)];
    longest_ = std::max(longest_, length);
    gap_start_ = visit + 1;
  }

  Text interval() const {
    return Text(cells_text(domain_, bits_, 0, 1)).or_else("the lowest part of the range");
  }

  Statistic lengths() const {
    if (const auto least = least_pooled_lengths(pooled_streams_); total_of(lengths_) < least) {
      return Statistic::skipped("lengths", needs(least, total_of(lengths_), "gaps"));
    }
    std::vector<double> chances(lengths_.size());
    double at_least = 1;
    for (double& chance : chances) {
      chance = &chance == &chances.back() ? at_least : at_least * chance_;
      at_least *= 1 - chance_;
    }
    const auto fit = fit_cells(lengths_, chances);
    if (!fit) return Statistic::skipped("lengths", needs(30, total_of(lengths_), "gaps"));
    const std::size_t first = fit->first_cell[fit->worst];
    const bool merged =
        fit->worst + 1 == fit->first_cell.size() || fit->first_cell[fit->worst + 1] > first + 1;
    return fit_statistic("lengths", *fit, "the gaps between visits to " + interval(),
                         say("a gap of {}{}", disclosed(first), merged ? " or a little more" : ""));
  }

  // The gap that is still open counts too, so a stream that never visits fails here.
  Statistic longest() const {
    if (values_ < 20) return Statistic::skipped("longest", needs(20, values_));
    const std::uint64_t longest = std::max(longest_, values_ - gap_start_);
    const double starts = 1 + static_cast<double>(values_ - longest) * chance_;
    const double log_p = std::log(starts) + static_cast<double>(longest) * std::log1p(-chance_);
    return {.name = "longest",
            .value = disclosed(static_cast<double>(longest)),
            .tails = {std::min(0.0, log_p)},
            .finding = say("{} values in a row avoid {}, which is {:.3g}% of the range",
                           count_text(longest), interval(), disclosed(100 * chance_))};
  }

  engines::Domain domain_;
  int bits_;
  std::uint64_t bound_;
  double chance_;
  std::vector<std::uint64_t> lengths_;  // The last also holds the longer gaps.
  std::uint64_t values_ = 0;
  std::uint64_t gap_start_ = 0;  // The position of the gap that is still open.
  std::uint64_t longest_ = 0;
  std::uint64_t first_visit_ = 0;  // In a later stretch: where the gap before it ends.
  std::uint64_t pooled_streams_ = 0;
  std::vector<std::uint16_t> hits_;
};

}  // namespace

CheckType gap_check() {
  return {.name = "gap",
          .summary = "Are the waits between small values as long as they should be?",
          .definition =
              "A gap is the number of values between two visits to the lowest part of the range. "
              "`lengths` is Pearson's chi-square of the gaps against the geometric law. `longest` "
              "is the longest gap, finished or not.",
          .accuracy =
              "Gaps are independent, and `lengths` has the guarded chi-square tails. `longest` is "
              "a union bound over the places where a gap can start.",
          .concerns = "Anyone who waits for rare events: queues, rejection sampling, reliability.",
          .references = "Knuth, The Art of Computer Programming, volume 2, section 3.3.2 C.",
          .parameters = {{"interval_bits", 3, "The interval is the lowest 2^-this of the range", 1,
                          12}},
          .make = make_check<Gap>};
}

}  // namespace rngaudit::battery
