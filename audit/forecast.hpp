#pragma once

#include <cstdint>
#include <optional>

#include "audit/request.hpp"

// What a battery that trades memory for data will cost, known before its run.
namespace rngaudit::audit {

struct Forecast {
  std::uint64_t memory_bytes = 0;
  std::uint64_t bytes_to_fail = 0;  // For a source that never repeats.
  std::uint64_t bytes_to_pass = 0;
  bool gains_from_memory = false;
  std::optional<double> bytes_per_second;  // Absent if the source can be read only once.
};

// Throws Error if the battery may take more memory than there is.
void require_memory(const battery::Battery& battery);

// Lowers `threads`, each of which makes a run of its own, to as many as there is memory for. Both
// numbers are 0 for every core.
int runs_at_once(const battery::Battery& battery, int threads);

// How many bytes a second such a battery will test. It opens the request's generator, runs it for
// a moment, and closes it again. Absent for other batteries and sources. Throws Error.
std::optional<double> rehearse(const AuditRequest& request, const battery::Battery& battery);

// Absent for other batteries.
std::optional<Forecast> forecast_of(const battery::Battery& battery, const engines::Domain& domain,
                                    double alpha, std::optional<double> bytes_per_second);

}  // namespace rngaudit::audit
