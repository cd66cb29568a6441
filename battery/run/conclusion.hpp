#pragma once

#include <cstdint>
#include <optional>

#include "battery/result.hpp"

namespace rngaudit::battery {

// Settles the verdict of a run that has ended, and says why it is an error or incomplete.
// `source_error` is absent unless the source threw. For a pass, it lacked `values_missing`.
void conclude(RunResult& run, const std::optional<Fault>& source_error,
              std::uint64_t values_missing);

}  // namespace rngaudit::battery
