#include "battery/run/running_check.hpp"

#include <fmt/core.h>

#include <bit>

#include "battery/registry.hpp"
#include "support/error.hpp"

namespace rngaudit {
namespace {

std::unique_ptr<Check> start_check(const CheckConfig& config, const Domain& domain) {
  // A battery from a result of an earlier release may lack the newer parameters.
  Parameters parameters = default_check(config.test).parameters;
  for (const auto& [name, value] : config.parameters.values) parameters.values[name] = value;
  try {
    return find_check_type(config.test)->make(domain, parameters);
  } catch (const Error& error) {
    throw Error(fmt::format("in the check '{}', {}", config.id(), error.what()));
  }
}

}  // namespace

bool is_in_share(const Share& share, std::uint64_t start, std::uint64_t bytes_per_value) {
  if (start == 0 || start < share.whole_bytes / bytes_per_value) return true;
  const std::uint64_t checkpoint = std::bit_floor(start);
  return start == checkpoint || start - checkpoint < checkpoint / share.one_in;
}

RunningCheck::RunningCheck(const CheckConfig& config, const Domain& domain, const Workers& workers)
    : config_(config), domain_(domain), check_(start_check(config, domain)) {
  check_->set_workers(workers);
}

template <class Work>
void RunningCheck::unless_abandoned(const Work& work) {
  try {
    if (!abandoned_) work();
  } catch (const SearchAbandoned&) {
    // It stopped in no known state. A new one still knows the names of its statistics.
    check_ = start_check(config_, domain_);
    abandoned_ = true;
  }
}

void RunningCheck::offer(const Block& block) {
  if (!is_in_share(config_.share, block.start(), domain_.bytes_per_value())) return;
  unless_abandoned([&] {
    if (!check_->wants(block)) return;
    check_->consume(block);
    values_read_ += block.values().size();
  });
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

}  // namespace rngaudit
