#include <algorithm>
#include <deque>

#include "battery/run/running_check.hpp"
#include "battery/run/schedule.hpp"

namespace rngaudit::battery {
namespace {

// The checks read each stretch side by side. That keeps a few threads busy, but the slowest check
// would set the pace of many. So in a long run the mergeable ones count several stretches at once,
// apart, and only the merging waits for the stream's order.
class SideBySide final : public Schedule {
 public:
  SideBySide(const Battery& battery, const engines::Domain& domain, const Workers& workers)
      : workers_(workers), value_bytes_(domain.bytes_per_value()) {
    for (const CheckConfig& check : battery.checks) checks_.emplace_back(check, domain, workers);
    for (std::size_t index = 0; index < battery.checks.size(); ++index) {
      if (!battery.checks[index].windows) continue;
      checks_.emplace_back(battery.checks[index], domain, workers, RunningCheck::Role::kWindows);
      window_owners_.push_back(index);
    }
    // Two or three threads are kept busy by a battery of many checks, and the cache serves them
    // better with short stretches.
    const auto threads = static_cast<std::size_t>(workers.count());
    const bool would_idle = threads > 3 || (threads > 1 && checks_.size() < 4 * threads);
    splits_ = would_idle && std::ranges::any_of(checks_, &RunningCheck::is_mergeable);
  }

  std::size_t stretch_blocks(std::uint64_t position) const override {
    return splits_ && position * value_bytes_ >= kLongRunBytes ? kLongStretch : kShortStretch;
  }

  void plan(Stretch& stretch) override {
    if (!splits_) return;
    stretch.parts.resize(checks_.size());
    for (std::size_t index = 0; index < checks_.size(); ++index) {
      stretch.parts[index] = {checks_[index].is_mergeable() ? checks_[index].plan(stretch) : 0};
    }
  }

  void count_apart(Stretch& stretch) const override {
    std::vector<std::size_t> split;
    for (std::size_t index = 0; index < stretch.parts.size(); ++index) {
      if (stretch.parts[index].blocks_before > 0) split.push_back(index);
    }
    workers_.for_each_index(split.size(), [&](std::size_t place) {
      Stretch::Part& part = stretch.parts[split[place]];
      part.later = checks_[split[place]].count_apart(stretch, part.blocks_before);
    });
  }

  std::uint64_t feed(Stretch& stretch, const engines::Cancelled& is_dropped) override {
    std::vector<std::size_t> readers;
    for (std::size_t index = 0; index < checks_.size(); ++index) {
      if (checks_[index].may_read(stretch)) readers.push_back(index);
    }
    workers_.for_each_index(readers.size(), [&](std::size_t place) {
      if (!is_dropped()) feed_check(readers[place], stretch);
    });
    return finished_at();
  }

  std::vector<Evaluation> evaluate(bool stream_has_ended) override {
    std::vector<Evaluation> evaluations(checks_.size());
    workers_.for_each_index(checks_.size(), [&](std::size_t index) {
      if (stream_has_ended) checks_[index].end_of_stream();
      evaluations[index] = checks_[index].evaluate();
    });
    const std::size_t count = checks_.size() - window_owners_.size();
    for (std::size_t index = 0; index < window_owners_.size(); ++index) {
      Evaluation& windows = evaluations[count + index];
      Evaluation& owner = evaluations[window_owners_[index]];
      owner.windows = std::move(windows.statistics.front());
      owner.window_bytes = windows.bytes;
    }
    evaluations.resize(count);
    return evaluations;
  }

  std::vector<RuledOut> rules_out(std::size_t check, double log_level) const override {
    return checks_[check].rules_out(log_level);
  }

  void save_counts(CountArchive& archive) override {
    for (RunningCheck& check : checks_) check.pool_counts(archive);
  }

  bool finished() const override { return finished_at() != UINT64_MAX; }

  bool was_abandoned() const override {
    return std::ranges::any_of(checks_, &RunningCheck::was_abandoned);
  }

  std::uint64_t values_missing() const override {
    return std::ranges::max_element(checks_, {}, &RunningCheck::values_missing)->values_missing();
  }

 private:
  std::uint64_t finished_at() const {
    return std::ranges::max_element(checks_, {}, &RunningCheck::finished_at)->finished_at();
  }

  void feed_check(std::size_t index, Stretch& stretch) {
    if (stretch.sifted) {
      checks_[index].offer_sifted(stretch);
    } else if (const auto later = splits_ ? std::move(stretch.parts[index].later) : nullptr) {
      checks_[index].merge(stretch, *later);
    } else {
      for (const Block& block : stretch.blocks()) checks_[index].offer(block);
    }
  }

  // A long stretch makes a merge cheap beside the counting, but takes memory that a short run would
  // spend more time claiming than it gains.
  static constexpr std::size_t kLongStretch = 64;
  static constexpr std::uint64_t kLongRunBytes = 64 << 20;

  Workers workers_;
  std::uint64_t value_bytes_;
  std::deque<RunningCheck> checks_;  // The battery's, and then the searches of their windows.
  std::vector<std::size_t> window_owners_;  // For each of those searches, the index of its check.
  bool splits_;
};

}  // namespace

std::unique_ptr<Schedule> side_by_side(const Battery& battery, const engines::Domain& domain,
                                       const Workers& workers) {
  return std::make_unique<SideBySide>(battery, domain, workers);
}

}  // namespace rngaudit::battery
