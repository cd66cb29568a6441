#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include "battery/config/make_check.hpp"
#include "battery/run/running_check.hpp"
#include "battery/run/schedule.hpp"
#include "support/error.hpp"

namespace rngaudit::battery {
namespace {

class InTurn final : public Schedule {
 public:
  InTurn(const Battery& battery, const engines::Domain& domain, const Workers& workers)
      : configs_(battery.checks), domain_(domain), workers_(workers) {
    // Each check is made once now, so that bad parameters are refused before hours of work.
    for (CheckConfig& config : configs_) {
      config.share = {};
      RunningCheck check(config, domain, workers);
      const bool is_open_ended = check.values_missing() == 0 && check.finished_at() != 0;
      if (is_open_ended && open_ended_.empty()) open_ended_ = config.id();
      needs_.push_back(is_open_ended ? 1 : check.values_missing());
      unread_.push_back(check.evaluate());
    }
  }

  void expect(std::uint64_t values) override {
    if (values == UINT64_MAX && !open_ended_.empty() && open_ended_ != configs_.back().id()) {
      throw Error(fmt::format(
          "the check '{}' has no size of its own, so the tests after it would never get their "
          "turn. Give the battery a budget, or give --max-bytes.",
          open_ended_));
    }
    limit_ = values;
    begin_turn(0);
  }

  std::uint64_t feed(Stretch& stretch, const engines::Cancelled& is_dropped) override {
    for (const Block& whole : stretch.blocks()) {
      for (std::size_t left = whole.size(); left > 0 && current_ && !is_dropped();) {
        const bool was_read = current_->offer_last(whole, left);
        if (was_read) left = current_->values_unused();
        position_ = whole.end() - left;
        if (was_read && !is_turn_over()) continue;
        end_turn(true);
        left -= std::min(left, values_between_turns());
        position_ = whole.end() - left;
        begin_turn(position_);
      }
    }
    return current_ ? UINT64_MAX : position_;
  }

  // Narrowing is the one step of a test that needs no order, so any thread can take it.
  void count_apart(Stretch& stretch) const override {
    if (domain_.max != UINT32_MAX) return;
    for (const Block& block : stretch.blocks()) block.bytes();
  }

  std::string check_under_way() const override {
    if (!current_) return "";
    return fmt::format("test {} of {} ({})", evaluations_.size() + 1, configs_.size(),
                       configs_[evaluations_.size()].title());
  }

  std::vector<Evaluation> take_news() override {
    if (std::exchange(reported_, evaluations_.size()) == evaluations_.size()) return {};
    std::vector<Evaluation> all = evaluations_;
    all.insert(all.end(), unread_.begin() + std::ssize(all), unread_.end());
    return all;
  }

  // A battery in turn is judged once, so this is the end.
  std::vector<Evaluation> evaluate(bool stream_has_ended) override {
    missing_at_end_ = values_missing();
    while (current_) {
      end_turn(stream_has_ended);
      begin_turn(position_);
    }
    return evaluations_;
  }

  bool finished() const override { return !current_; }
  bool was_abandoned() const override { return was_abandoned_; }

  std::uint64_t values_missing() const override {
    if (finished() && !evaluations_.empty()) return missing_at_end_;
    const bool has_begun = current_ && current_->values_read() > 0;
    const auto waiting = needs_.begin() + std::ssize(evaluations_) + (has_begun ? 1 : 0);
    return std::accumulate(waiting, needs_.end(), has_begun ? current_->values_missing() : 0);
  }

 private:
  void begin_turn(std::uint64_t position) {
    const std::size_t waiting = configs_.size() - evaluations_.size();
    if (waiting == 0) return;
    current_.emplace(configs_[evaluations_.size()], domain_, workers_);
    // In whole blocks, so that no turn reaches into the next one's part.
    equal_part_ = (limit_ - position) / waiting;
    if (waiting > 1) equal_part_ -= equal_part_ % kBlockValues;
  }

  std::size_t values_between_turns() const {
    const std::size_t next = evaluations_.size();
    return values_skipped_after(configs_[next - 1],
                                next < configs_.size() ? &configs_[next] : nullptr, position_);
  }

  bool is_turn_over() const {
    return current_->finished_at() != UINT64_MAX ||
           (current_->values_missing() == 0 && current_->values_read() >= equal_part_);
  }

  void end_turn(bool may_search) {
    if (may_search) current_->end_of_stream();
    evaluations_.push_back(current_->evaluate());
    evaluations_.back().bytes -= current_->values_unused() * domain_.bytes_per_value();
    was_abandoned_ = was_abandoned_ || current_->was_abandoned();
    current_.reset();
  }

  std::vector<CheckConfig> configs_;
  engines::Domain domain_;
  Workers workers_;
  std::vector<std::uint64_t> needs_;  // The least number of values for each check.
  std::string open_ended_;            // The first check with no size of its own.
  std::uint64_t limit_ = UINT64_MAX;
  std::uint64_t position_ = 0;  // Of the next value that no check has taken.
  std::optional<RunningCheck> current_;
  std::uint64_t equal_part_ = 0;
  std::vector<Evaluation> unread_;  // Of each check before its turn.
  std::size_t reported_ = 0;
  std::vector<Evaluation> evaluations_;  // Of the checks that have had their turn.
  std::uint64_t missing_at_end_ = 0;
  bool was_abandoned_ = false;
};

}  // namespace

std::unique_ptr<Schedule> in_turn(const Battery& battery, const engines::Domain& domain,
                                  const Workers& workers) {
  return std::make_unique<InTurn>(battery, domain, workers);
}

}  // namespace rngaudit::battery
