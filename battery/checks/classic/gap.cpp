#include <fmt/core.h>

#include <cmath>

#include "battery/check.hpp"
#include "battery/checks/findings.hpp"
#include "battery/checks/tallies.hpp"
#include "battery/stats/histogram.hpp"
#include "battery/views/fraction.hpp"
#include "support/units.hpp"

namespace rngaudit {
namespace {

class Gap : public Check {
 public:
  Gap(const Domain& domain, const Parameters& parameters, GapTally tally = {})
      : domain_(domain),
        bits_(parameters.small_integer("interval_bits")),
        bound_(static_cast<std::uint64_t>(first_value_in_cell(domain, bits_, 1))),
        chance_(static_cast<double>(bound_) / static_cast<double>(domain.size())),
        tally_(std::move(tally)),
        hits_(kBlockValues) {
    tally_.lengths.resize(static_cast<std::size_t>(24 / chance_));
  }

  void consume(const Block& block) override {
    const auto values = block.values();
    const std::uint64_t bound = bound_;
    std::size_t found = 0;
    for (std::size_t at = 0; at < values.size(); ++at) {
      hits_[found] = static_cast<std::uint16_t>(at);
      found += values[at] < bound ? 1 : 0;
    }
    for (const std::uint16_t hit : std::span(hits_).first(found)) {
      const std::uint64_t length = tally_.values + hit - tally_.gap_start;
      ++tally_.lengths[std::min(length, tally_.lengths.size() - 1)];
      tally_.longest = std::max(tally_.longest, length);
      tally_.gap_start = tally_.values + hit + 1;
    }
    tally_.values += values.size();
  }

  std::vector<Statistic> evaluate() override { return {lengths(), longest()}; }

 private:
  std::string interval() const { return cells_text(domain_, bits_, 0, 1); }

  Statistic lengths() const {
    std::vector<double> chances(tally_.lengths.size());
    double at_least = 1;
    for (double& chance : chances) {
      chance = &chance == &chances.back() ? at_least : at_least * chance_;
      at_least *= 1 - chance_;
    }
    const auto fit = fit_cells(tally_.lengths, chances);
    if (!fit) return Statistic::skipped("lengths", needs(30, total_of(tally_.lengths), "gaps"));
    const std::size_t first = fit->first_cell[fit->worst];
    const bool merged =
        fit->worst + 1 == fit->first_cell.size() || fit->first_cell[fit->worst + 1] > first + 1;
    return fit_statistic("lengths", *fit, "the gaps between visits to " + interval(),
                         fmt::format("a gap of {}{}", first, merged ? " or a little more" : ""));
  }

  // The gap that is still open counts too, so a stream that never visits fails here.
  Statistic longest() const {
    if (tally_.values < 20) return Statistic::skipped("longest", needs(20, tally_.values));
    const std::uint64_t longest = std::max(tally_.longest, tally_.values - tally_.gap_start);
    const double starts = 1 + static_cast<double>(tally_.values - longest) * chance_;
    const double log_p = std::log(starts) + static_cast<double>(longest) * std::log1p(-chance_);
    return {.name = "longest",
            .value = static_cast<double>(longest),
            .tails = {std::min(0.0, log_p)},
            .finding = fmt::format("{} values in a row avoid {}, which is {:.3g}% of the range",
                                   format_count(longest), interval(), 100 * chance_)};
  }

  Domain domain_;
  int bits_;
  std::uint64_t bound_;
  double chance_;
  GapTally tally_;
  std::vector<std::uint16_t> hits_;
};

}  // namespace

std::unique_ptr<Check> resume(const Domain& domain, const Parameters& parameters, GapTally tally) {
  return std::make_unique<Gap>(domain, parameters, std::move(tally));
}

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

}  // namespace rngaudit
