#include "battery/run/running_check.hpp"

#include <fmt/core.h>

#include <bit>

#include "battery/registry.hpp"
#include "engines/support/error.hpp"

namespace rngaudit {

bool is_in_share(const Share& share, std::uint64_t start, std::uint64_t bytes_per_value) {
  if (start == 0 || start < share.whole_bytes / bytes_per_value) return true;
  const std::uint64_t checkpoint = std::bit_floor(start);
  return start == checkpoint || start - checkpoint < checkpoint / share.one_in;
}

RunningCheck::RunningCheck(const CheckConfig& config, const Domain& domain)
    : share_(config.share), bytes_per_value_(domain.bytes_per_value()) {
  // A battery from a result of an earlier release may lack the newer parameters.
  Parameters parameters = default_check(config.test).parameters;
  for (const auto& [name, value] : config.parameters.values) parameters.values[name] = value;
  try {
    check_ = find_check_type(config.test)->make(domain, parameters);
  } catch (const Error& error) {
    throw Error(fmt::format("in the check '{}', {}", config.id(), error.what()));
  }
}

void RunningCheck::offer(const Block& block) {
  if (!is_in_share(share_, block.start(), bytes_per_value_) || !check_->wants(block)) return;
  check_->consume(block);
  values_read_ += block.values().size();
}

}  // namespace rngaudit
