#include "audit/forecast.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <climits>

#include "audit/source/open_source.hpp"
#include "battery/run/data_need.hpp"
#include "battery/run/reader.hpp"
#include "support/available_memory.hpp"
#include "support/error.hpp"
#include "support/units.hpp"

namespace rngaudit::audit {

void require_memory(const battery::Battery& battery) {
  const std::uint64_t wanted = battery::memory_of(battery);
  if (wanted == 0) return;
  const std::optional<AvailableMemory> available = available_memory();
  if (!available || wanted <= available->bytes) return;
  throw Error(fmt::format(
      "the run may take {} of memory, and {} has only {} to spare. Give less with --memory: it "
      "then needs more data.",
      format_size(wanted), available->limited_by, format_size(available->bytes)));
}

int runs_at_once(const battery::Battery& battery, int threads) {
  const std::uint64_t each = battery::memory_of(battery);
  const std::optional<AvailableMemory> available = available_memory();
  if (each == 0 || !available) return threads;
  const std::uint64_t most = threads == 0 ? INT_MAX : threads;
  return static_cast<int>(std::clamp<std::uint64_t>(available->bytes / each, 1, most));
}

std::optional<double> rehearse(const AuditRequest& request, const battery::Battery& battery) {
  using Clock = std::chrono::steady_clock;
  constexpr double kRehearsalSeconds = 0.03;
  constexpr double kSecondsPerLookup = 15e-9;  // A miss of every cache, with others under way.
  const auto* const spec = std::get_if<SourceSpec>(&request.source);
  if (!battery::is_sifted(battery) || spec == nullptr || spec->is_input()) return {};

  const auto source = open_source(*spec, request.source_options);
  const engines::Domain domain = source->info().domain;
  const auto need = battery::data_need(battery, domain, request.run.alpha);
  if (!need || !need->sieve) return {};
  const Clock::time_point start = Clock::now();
  const auto seconds = [&] { return std::chrono::duration<double>(Clock::now() - start).count(); };
  battery::StretchReader reader(*source, UINT64_MAX, false,
                                [&] { return seconds() > kRehearsalSeconds; });
  reader.sift_from(0, *need->sieve);
  for (battery::Stretch stretch; reader.read(stretch, 1);) {
  }
  if (reader.position() == 0) return {};
  const double lookups =
      static_cast<double>(need->sieve->keys_in(reader.position())) * need->sieve->kept_part();
  return static_cast<double>(reader.position() * domain.bytes_per_value()) /
         (seconds() + lookups * kSecondsPerLookup);
}

std::optional<Forecast> forecast_of(const battery::Battery& battery, const engines::Domain& domain,
                                    double alpha, std::optional<double> bytes_per_second) {
  const auto need = battery::data_need(battery, domain, alpha);
  if (!need) return {};
  const std::uint64_t unit = domain.bytes_per_value();
  return Forecast{battery::memory_of(battery), need->values_to_fail * unit,
                  need->values_to_pass * unit, need->sieve && need->sieve->kept_part() < 1,
                  bytes_per_second};
}

}  // namespace rngaudit::audit
