#include <fmt/format.h>

#include <array>
#include <cmath>

#include "battery/checks/findings.hpp"
#include "battery/kernels/scores.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/stats/histogram.hpp"
#include "battery/tally/poolable.hpp"

namespace rngaudit::battery {
namespace {

// Lengths of strictly monotone runs. The value that ends a run is dropped, which makes the runs
// independent, with or without ties.
struct MonotoneRuns {
  static constexpr std::uint64_t kLongest = 20;
  std::array<std::uint64_t, kLongest + 1> lengths{};
  std::uint64_t open = 0;  // The length so far of the run that has not ended.
};

// Without branches, which would be taken at random.
void extend_run(MonotoneRuns& runs, bool continues, std::uint64_t& open) {
  const std::uint64_t ends = static_cast<std::uint64_t>(open != 0) & (continues ? 0 : 1);
  runs.lengths[std::min(open, MonotoneRuns::kLongest)] += ends;
  open = (open + 1) & (ends - 1);
}

class Runs : public MergeableCheckOf<Runs>, public Poolable {
 public:
  Runs(const engines::Domain& domain, const Parameters&) : domain_(domain) {}

  void consume(const Block& block) override {
    auto values = block.values();
    if (is_later() && !is_in_step()) values = extend_head(values);
    count(values);
  }

  void merge_with(Runs& next) {
    count(next.head_);
    if (!next.is_in_step()) return;
    add_counts(up_.lengths, next.up_.lengths);
    add_counts(down_.lengths, next.down_.lengths);
    sided_ += next.sided_ - 1;
    crossings_ += next.crossings_;
    up_.open = next.up_.open, down_.open = next.down_.open;
    last_ = next.last_, was_above_ = next.was_above_;
  }

  void pool_counts(CountArchive& archive) override {
    std::uint64_t steps = std::max<std::uint64_t>(sided_, 1) - 1;  // None leads to a first value.
    archive(up_.lengths, down_.lengths, steps, crossings_);
    if (!archive.is_adding()) return;
    sided_ = steps + 1;
    ++pooled_streams_;
  }

  std::vector<Statistic> evaluate() override {
    return {monotone("up", up_), monotone("down", down_), crossings()};
  }

 private:
  // Which values are dropped depends on all that came before. But a rise that stops always ends a
  // run up, and a fall that stops a run down. Once a later stretch has had both, it is in step with
  // the whole stream. It leaves the values until then, its head, to be counted when it is merged.
  bool is_in_step() const { return head_has_peak_ && head_has_trough_; }

  // Returns the values after the head.
  std::span<const std::uint64_t> extend_head(std::span<const std::uint64_t> values) {
    for (; !values.empty() && !is_in_step(); values = values.subspan(1)) {
      head_.push_back(values.front());
      if (head_.size() < 3) continue;
      const auto three = std::span(head_).last(3);
      head_has_peak_ = head_has_peak_ || (three[0] < three[1] && three[1] >= three[2]);
      head_has_trough_ = head_has_trough_ || (three[0] > three[1] && three[1] <= three[2]);
    }
    if (is_in_step()) {
      count(head_);
      up_.lengths = down_.lengths = {};
      sided_ = 1, crossings_ = 0;  // The next value on a side is compared with the head's last.
    }
    return values;
  }

  void count(std::span<const std::uint64_t> values) {
    std::uint64_t last = last_, rising = up_.open, falling = down_.open;
    for (const std::uint64_t value : values) {
      extend_run(up_, value > last, rising);
      extend_run(down_, value < last, falling);
      last = value;
    }
    last_ = last, up_.open = rising, down_.open = falling;
    count_crossings(values);
  }

  // A value at the very middle of the range is on neither side, and is passed over.
  void count_crossings(std::span<const std::uint64_t> values) {
    const std::uint64_t max = domain_.max;
    if (max % 2 == 1 && values.size() > 1) {
      count_crossings(values.first(1));
      crossings_ += count_crossings_of(values, max / 2);
      sided_ += values.size() - 1;
      was_above_ = values.back() > max / 2;
      return;
    }
    std::uint64_t sided = sided_, crossings = crossings_;
    bool was_above = was_above_;
    for (const std::uint64_t value : values) {
      if (value == max - value) continue;
      const bool above = value > max - value;
      crossings += sided++ > 0 && above != was_above ? 1 : 0;
      was_above = above;
    }
    sided_ = sided, crossings_ = crossings, was_above_ = was_above;
  }

  Statistic monotone(const std::string& name, const MonotoneRuns& runs) const {
    if (const auto least = least_pooled_lengths(pooled_streams_); total_of(runs.lengths) < least) {
      return Statistic::skipped(name, needs(least, total_of(runs.lengths), "runs"));
    }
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
              .value = disclosed(length),
              .tails = {log_worst_of(40, length * (1 - std::log(length)))},
              .finding =
                  say("the values go {} {} times in a row", disclosed(name), disclosed(open - 1))};
    }
    const bool last = fit->worst + 1 == fit->first_cell.size();
    return fit_statistic(
        name, *fit, say("the lengths of runs {}", disclosed(name)),
        say("a run of {}{}", disclosed(fit->first_cell[fit->worst]), last ? " or more" : ""));
  }

  Statistic crossings() const {
    if (sided_ < 20) return Statistic::skipped("above-below", needs(20, sided_));
    const double rate = static_cast<double>(crossings_) / static_cast<double>(sided_ - 1);
    return {.name = "above-below",
            .value = disclosed(static_cast<double>(crossings_ + 1)),
            .tails = binomial_tails(sided_ - 1, 0.5, crossings_),
            .finding = say("the values cross their mean too {}: at {} of steps, not 50%",
                           rate < 0.5 ? "seldom" : "often", percent_text(rate, 0.5))};
  }

  engines::Domain domain_;
  MonotoneRuns up_;
  MonotoneRuns down_;
  std::uint64_t sided_ = 0;  // Values that are above or below the middle.
  std::uint64_t crossings_ = 0;
  std::uint64_t last_ = 0;
  bool was_above_ = false;
  std::vector<std::uint64_t> head_;
  bool head_has_peak_ = false;
  bool head_has_trough_ = false;
  std::uint64_t pooled_streams_ = 0;
};

}  // namespace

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

}  // namespace rngaudit::battery
