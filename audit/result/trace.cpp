#include "audit/result/trace.hpp"

#include <chrono>

#include "engines/places/traceable.hpp"
#include "support/error.hpp"

namespace rngaudit::audit {
namespace {

// False too when a pipe's writer does not say so at once.
bool has_ended(engines::Source& source) {
  using Clock = std::chrono::steady_clock;
  const auto is_late = [deadline = Clock::now() + std::chrono::milliseconds(100)] {
    return Clock::now() > deadline;
  };
  try {
    std::uint64_t value = 0;
    return source.fill({&value, 1}, is_late) == 0 && !is_late();
  } catch (const Error&) {
    return false;  // Something follows, though it is no value.
  }
}

}  // namespace

void trace_flaws(const engines::Source& source, battery::RunResult& result) {
  const auto* const input = dynamic_cast<const engines::Traceable*>(&source);
  const std::uint64_t width = result.source.domain.bytes_per_value();
  for (battery::StatisticResult& statistic : result.results) {
    if (!statistic.where) continue;
    const auto [first, last] = *statistic.where;
    statistic.where_in_input =
        input != nullptr
            ? input->trace(first, last)
            : engines::InputPlace{.first = first * width, .last = (last + 1) * width - 1};
  }
}

void trace_end_of_input(engines::Source& source, const battery::RunOptions& options,
                        battery::RunResult& result) {
  const auto* const input = dynamic_cast<const engines::Traceable*>(&source);
  if (input == nullptr) return;
  if (result.stop == battery::Stop::kBudget) {
    const auto budget = options.max_bytes ? options.max_bytes : result.battery.budget_bytes;
    result.checks_finished =
        result.values < budget.value_or(UINT64_MAX) / result.source.domain.bytes_per_value();
  } else if (result.stop != battery::Stop::kFailure) {
    return;
  }
  if (result.source.is_recording && !result.source.length && input->position() == result.values &&
      has_ended(source)) {
    result.source.length = result.values;
  }
}

}  // namespace rngaudit::audit
