#include "audit/result/speed.hpp"

#include <algorithm>
#include <chrono>
#include <vector>

#include "audit/source/source_spec.hpp"
#include "support/error.hpp"

namespace rngaudit::audit {

std::optional<Speed> measure_speed(engines::Source& source, double seconds,
                                   std::uint64_t most_values) {
  using Clock = std::chrono::steady_clock;
  constexpr std::uint64_t kBatch = 1 << 14;  // It stays in the second-level cache.
  const bool in_process = source.info().format.empty();
  const bool is_command = SourceSpec(source.info().spec).kind == SourceSpec::Kind::kCommand;
  if ((!in_process && !is_command) || most_values == 0) return {};

  std::vector<std::uint64_t> batch(std::min(kBatch, most_values));
  const auto start = Clock::now();
  const auto since = [](Clock::time_point then) {
    return std::max(std::chrono::duration<double>(Clock::now() - then).count(), 1e-9);
  };
  const engines::Cancelled has_stalled = [&] { return since(start) > seconds + 1; };
  Speed best{batch.size(), std::numeric_limits<double>::infinity()};
  std::uint64_t total = 0;
  try {
    do {
      const auto batch_start = Clock::now();
      if (engines::read_values(source, batch, has_stalled) < batch.size()) return {};
      best.seconds = std::min(best.seconds, since(batch_start));
      total += batch.size();
    } while (since(start) < seconds);
  } catch (const Error&) {
    return {};  // What happens beyond the values that were tested is no part of the verdict.
  }
  // The fastest batch is the one that the machine's other work disturbed least. From a pipe it
  // would be one that was waiting in a buffer, so there the mean counts.
  return in_process ? best : Speed{total, since(start)};
}

}  // namespace rngaudit::audit
