#include "battery/run/running_check.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "battery/checks/sifting_check.hpp"
#include "battery/config/batteries.hpp"
#include "battery/config/make_check.hpp"
#include "battery/run/window_search.hpp"
#include "battery/tally/poolable.hpp"
#include "support/error.hpp"

namespace rngaudit::battery {
namespace {

// A battery from a result of an earlier release may lack the newer parameters.
CheckConfig with_all_parameters(CheckConfig config) {
  config.parameters.values.merge(default_check(config.test).parameters.values);
  return config;
}

}  // namespace

RunningCheck::RunningCheck(const CheckConfig& config, const engines::Domain& domain,
                           const Workers& workers, Role role)
    : config_(with_all_parameters(config)),
      domain_(domain),
      workers_(workers),
      role_(role),
      share_(role == Role::kCheck ? config.share : Share(), domain, config.id()),
      check_(start()),
      is_mergeable_(dynamic_cast<MergeableCheck*>(check_.get()) != nullptr),
      finished_at_(check_->finished() ? 0 : UINT64_MAX) {}

std::unique_ptr<Check> RunningCheck::start() const {
  if (role_ == Role::kCheck || !config_.windows) return make(config_.parameters);
  Parameters parameters = config_.windows->parameters;
  parameters.values.insert(config_.parameters.values.begin(), config_.parameters.values.end());
  auto search = std::make_unique<WindowSearch>(*config_.windows, domain_,
                                               [this, parameters] { return make(parameters); });
  search->set_workers(workers_);
  return search;
}

std::unique_ptr<Check> RunningCheck::make(const Parameters& parameters) const {
  try {
    std::unique_ptr<Check> check = make_configured_check(config_, domain_, parameters);
    check->set_workers(workers_);
    return check;
  } catch (const Error& error) {
    throw Error(fmt::format("in the check '{}', {}", config_.id(), error.what()));
  }
}

template <class Work>
void RunningCheck::unless_abandoned(const Work& work) {
  if (abandoned_) return;
  try {
    work();
    if (finished_at_ == UINT64_MAX && check_->finished()) finished_at_ = position_;
  } catch (const SearchAbandoned&) {
    // It stopped in no known state. A new one still knows the names of its statistics.
    check_ = start();
    abandoned_ = true;
  }
}

bool RunningCheck::offer_last(const Block& whole, std::size_t count) {
  if (count < whole.size()) {
    if (!rest_) rest_.emplace(domain_);
    rest_->assign_last(whole, count);
  }
  const Block& block = count < whole.size() ? *rest_ : whole;
  if (block.start() < next_shared_) return false;
  next_shared_ = share_.next_from(block.start());
  if (block.start() < next_shared_ || abandoned_ || !check_->wants(block)) return false;
  position_ = block.end();
  unless_abandoned([&] {
    check_->consume(block);
    values_read_ += block.size();
  });
  return true;
}

void RunningCheck::offer_sifted(const Stretch& stretch) {
  position_ = stretch.end();
  unless_abandoned([&] {
    const engines::Sifted& sifted = *stretch.sifted;
    dynamic_cast<SiftingCheck&>(*check_).consume_sifted(sifted.kept(), sifted.value_count);
    values_read_ += sifted.value_count;
  });
}

std::uint64_t RunningCheck::plan(const Stretch& stretch) {
  if (share_.next_from(stretch.start()) >= stretch.end()) return 0;
  const std::uint64_t before = blocks_planned_;
  for (const Block& block : stretch.blocks()) blocks_planned_ += share_.has(block.start()) ? 1 : 0;
  // Fewer blocks would not pay for making and merging a check's tables.
  constexpr std::uint64_t kLeastBlocks = 16;
  return blocks_planned_ - before >= kLeastBlocks && finished_at_ == UINT64_MAX ? before : 0;
}

std::unique_ptr<MergeableCheck> RunningCheck::count_apart(const Stretch& stretch,
                                                          std::uint64_t blocks_before) const {
  std::unique_ptr<MergeableCheck> later(static_cast<MergeableCheck*>(start().release()));
  later->start_later(blocks_before);
  try {
    for (const Block& block : stretch.blocks()) {
      if (!share_.has(block.start())) continue;
      workers_.abandon_if_overdue();
      later->consume(block);
    }
  } catch (const SearchAbandoned&) {
    return nullptr;
  }
  return later;
}

void RunningCheck::merge(const Stretch& stretch, MergeableCheck& later) {
  auto& whole = static_cast<MergeableCheck&>(*check_);
  if (whole.finished() || whole.finishes_within(later)) {
    for (const Block& block : stretch.blocks()) offer(block);
    return;
  }
  unless_abandoned([&] {
    whole.merge(later);
    for (const Block& block : stretch.blocks()) {
      if (!share_.has(block.start())) continue;
      values_read_ += block.size();
      position_ = block.end();
    }
  });
}

Poolable* RunningCheck::poolable() const { return dynamic_cast<Poolable*>(check_.get()); }

void RunningCheck::pool_counts(CountArchive& archive) {
  if (poolable() == nullptr) return;
  std::uint64_t none = 0;
  archive(abandoned_ ? none : values_read_, position_);
  poolable()->pool_counts(archive);
}

void RunningCheck::end_of_stream() {
  unless_abandoned([&] { check_->end_of_stream(); });
}

Evaluation RunningCheck::evaluate() {
  Evaluation evaluation{.bytes = values_read_ * domain_.bytes_per_value()};
  unless_abandoned([&] { evaluation.statistics = check_->evaluate(); });
  if (!abandoned_) return evaluation;
  for (const Statistic& unread : check_->evaluate()) {
    evaluation.statistics.push_back(
        Statistic::skipped(unread.name, "the run ended during this search"));
  }
  return evaluation;
}

std::vector<RuledOut> RunningCheck::rules_out(double log_level) const {
  if (abandoned_ || values_read_ != position_) return {};
  return check_->rules_out(log_level);
}

}  // namespace rngaudit::battery
