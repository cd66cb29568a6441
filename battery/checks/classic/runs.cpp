#include <fmt/core.h>

#include <array>
#include <cmath>

#include "battery/check.hpp"
#include "battery/checks/findings.hpp"
#include "battery/checks/tallies.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/stats/histogram.hpp"

namespace rngaudit {
namespace {

// Lengths of strictly monotone runs. The value that ends a run is dropped, which makes the runs
// independent, with or without ties.
using MonotoneRuns = RunsTally::Monotone;

// Without branches, which would be taken at random.
void extend_run(MonotoneRuns& runs, bool continues, std::uint64_t& open) {
  const std::uint64_t ends = static_cast<std::uint64_t>(open != 0) & (continues ? 0 : 1);
  runs.lengths[std::min(open, MonotoneRuns::kLongest)] += ends;
  open = (open + 1) & (ends - 1);
}

class Runs : public Check {
 public:
  Runs(const Domain& domain, const Parameters&, const RunsTally& tally = {})
      : domain_(domain), tally_(tally) {}

  void consume(const Block& block) override {
    std::uint64_t last = last_, rising = tally_.up.open, falling = tally_.down.open;
    for (const std::uint64_t value : block.values()) {
      extend_run(tally_.up, value > last, rising);
      extend_run(tally_.down, value < last, falling);
      last = value;
    }
    last_ = last, tally_.up.open = rising, tally_.down.open = falling;
    count_crossings(block.values());
  }

  std::vector<Statistic> evaluate() override {
    return {monotone("up", tally_.up), monotone("down", tally_.down), crossings()};
  }

 private:
  // A value at the very middle of the range is on neither side, and is passed over.
  void count_crossings(std::span<const std::uint64_t> values) {
    const std::uint64_t max = domain_.max;
    std::uint64_t sided = tally_.sided, crossings = tally_.crossings;
    bool was_above = was_above_;
    for (const std::uint64_t value : values) {
      if (value == max - value) continue;
      const bool above = value > max - value;
      crossings += sided++ > 0 && above != was_above ? 1 : 0;
      was_above = above;
    }
    tally_.sided = sided, tally_.crossings = crossings, was_above_ = was_above;
  }

  Statistic monotone(const std::string& name, const MonotoneRuns& runs) const {
    // A run reaches length k with chance C(size, k) / size^k.
    const auto size = static_cast<double>(domain_.size());
    std::array<double, MonotoneRuns::kLongest + 1> chances{};
    double reaches = 1;
    for (std::size_t length = 1; length < chances.size(); ++length) {
      const auto k = static_cast<double>(length);
      const double further =
          length + 1 < chances.size() ? std::max(0.0, 1 - k / size) / (k + 1) : 0;
      chances[length] = reaches * (1 - further);
      reaches *= further;
    }
    const auto fit = fit_cells(runs.lengths, chances);
    if (!fit) {
      const std::uint64_t open = runs.open;
      if (open < MonotoneRuns::kLongest) {
        return Statistic::skipped(name, needs(40, total_of(runs.lengths), "runs"));
      }
      // So few runs have ended that the open one is among the first 40; it has chance 1 / length!.
      const auto length = static_cast<double>(open);
      return {.name = name,
              .value = length,
              .tails = {log_worst_of(40, length * (1 - std::log(length)))},
              .finding = fmt::format("the values go {} {} times in a row", name, open - 1)};
    }
    const bool last = fit->worst + 1 == fit->first_cell.size();
    return fit_statistic(
        name, *fit, "the lengths of runs " + name,
        fmt::format("a run of {}{}", fit->first_cell[fit->worst], last ? " or more" : ""));
  }

  Statistic crossings() const {
    if (tally_.sided < 20) return Statistic::skipped("above-below", needs(20, tally_.sided));
    const double rate =
        static_cast<double>(tally_.crossings) / static_cast<double>(tally_.sided - 1);
    return {.name = "above-below",
            .value = static_cast<double>(tally_.crossings + 1),
            .tails = binomial_tails(tally_.sided - 1, 0.5, tally_.crossings),
            .finding = fmt::format("the values cross their mean too {}: at {} of steps, not 50%",
                                   rate < 0.5 ? "seldom" : "often", percent_beside(rate, 0.5))};
  }

  Domain domain_;
  RunsTally tally_;
  std::uint64_t last_ = 0;
  bool was_above_ = false;
};

}  // namespace

std::unique_ptr<Check> resume(const Domain& domain, const Parameters& parameters,
                              const RunsTally& tally) {
  return std::make_unique<Runs>(domain, parameters, tally);
}

CheckType runs_check() {
  return {
      .name = "runs",
      .summary = "Do the values rise, fall and cross their mean as often as chance has it?",
      .definition =
          "`up` and `down` are Pearson's chi-square of the lengths of strictly rising and falling "
          "runs; the value that ends a run is dropped. If too few runs end, they are the length of "
          "the open one. `above-below` is the number of runs on one side of the ideal mean.",
      .accuracy =
          "Dropping a value makes the runs independent, and their law, C(m, k) / m^k for a length "
          "of at least k in a range of m, is exact with ties. They have the guarded chi-square "
          "tails. `above-below` is an exact binomial.",
      .concerns = "Anyone who depends on the order of values: time series, random walks, games.",
      .references =
          "Knuth, The Art of Computer Programming, volume 2, section 3.3.2 G and exercise 14.",
      .make = make_check<Runs>};
}

}  // namespace rngaudit
