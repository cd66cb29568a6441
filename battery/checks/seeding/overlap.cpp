#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "battery/checks/seeding/lanes.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

// If two streams of one generator overlap, the start of one lies inside the other. So only starts
// are stored, and every window of every lane is looked up among them.
class OverlapCheck final : public Check {
 public:
  OverlapCheck(const engines::Domain& domain, const Parameters& parameters)
      : lanes_(parameters),
        bits_(domain.bits()),
        window_(128 / bits_),
        mask_(~Uint128{0} >> 128 % bits_),
        log_window_chance_(-static_cast<double>(window_) *
                           std::log(static_cast<double>(domain.size()))) {}

  void consume(const Block& block) override {
    lanes_.read(block);
    if (lanes_.first_row() == 0) windows_.assign(lanes_.count(), 0);
    for (std::size_t index = 0; index < lanes_.rows() && finding_.empty(); ++index) {
      const auto row = lanes_.row(index);
      for (std::size_t lane = 0; lane < row.size(); ++lane) {
        windows_[lane] = (windows_[lane] << bits_ | row[lane]) & mask_;
      }
      const std::uint64_t filled = lanes_.first_row() + index + 1;
      if (filled == window_) store_starts();
      if (filled < window_) continue;
      // Across seeds, equal starts are the business of same-stream.
      if (filled > window_ || !lanes_.across_seeds()) look_up(filled - window_);
    }
  }

  bool finished() const override { return !finding_.empty() || lanes_.ended(); }

  std::vector<Statistic> evaluate() override {
    if (comparisons_ == 0) {
      return {
          Statistic::skipped("", say("needs over {} values of each stream", disclosed(window_)))};
    }
    if (finding_.empty()) return {{.finding = "no stream runs into another"}};
    return {{.value = disclosed(1.0),
             .tails = {std::min(0.0, std::log(comparisons_) + log_window_chance_)},
             .finding = finding_,
             .data = disclosed(PlotData{{"streams_named", {2}}})}};
  }

 private:
  static constexpr int kFilterBits = 18;

  static std::size_t slot_of(Uint128 window) {
    const auto folded = static_cast<std::uint64_t>(window ^ window >> 61);
    return folded * engines::SplitMix::kGamma >> (64 - kFilterBits);
  }

  void store_starts() {
    starts_.clear();
    filter_.assign(std::size_t{1} << kFilterBits, false);
    for (std::size_t lane = 0; lane < windows_.size(); ++lane) {
      starts_.emplace_back(windows_[lane], lane);
      filter_[slot_of(windows_[lane])] = true;
    }
    std::ranges::sort(starts_);
  }

  void look_up(std::uint64_t offset) {
    comparisons_ += static_cast<double>(windows_.size() * windows_.size());
    for (std::size_t lane = 0; lane < windows_.size(); ++lane) {
      if (!filter_[slot_of(windows_[lane])]) continue;
      auto start = std::ranges::lower_bound(starts_, windows_[lane], {}, &Start::first);
      for (; start != starts_.end() && start->first == windows_[lane]; ++start) {
        if (offset == 0 && start->second == lane) continue;
        finding_ = describe_overlap(lane, start->second, offset);
        return;
      }
    }
  }

  Text describe_overlap(std::size_t lane, std::size_t other, std::uint64_t offset) const {
    const Text both = lanes_.name(std::array{lane, other});
    if (offset == 0) return both + " are the same stream";
    const Text steps = count_text(offset) + (offset == 1 ? " value" : " values");
    const Text first = lanes_.name(std::array{lane});
    if (lane == other) return say("{} returns to its own start after {}", first, steps);
    return say("{} overlap: after {}, {} runs into the start of {}", both, steps, first,
               lanes_.name(std::array{other}));
  }

  using Start = std::pair<Uint128, std::size_t>;  // A first window, and its lane.

  Lanes lanes_;
  int bits_;
  std::uint64_t window_;  // As many values as fit in 128 bits.
  Uint128 mask_;
  double log_window_chance_;
  std::vector<Uint128> windows_;
  std::vector<Start> starts_;
  std::vector<bool> filter_;
  double comparisons_ = 0;
  Text finding_;
};

}  // namespace

CheckType overlap_check() {
  return {
      .name = "overlap",
      .summary = "Does one stream run into another? (--streams, --across-seeds)",
      .definition =
          "The first window of each stream, as many values as fit in 128 bits, is looked for at "
          "every position of every stream. The statistic is 1 if one is found, and else 0.",
      .accuracy =
          "A bound: the number of comparisons times the exact chance that two windows are equal.",
      .concerns = "Parallel simulations: the workers reuse each other's numbers.",
      .references = "L'Ecuyer, Simard, Chen and Kelton (2002), on streams and substreams.",
      .parameters = lane_parameters(2),
      .make = make_check<OverlapCheck>,
      .traits = {.is_root_cause = true}};
}

}  // namespace rngaudit::battery
