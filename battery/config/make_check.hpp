#pragma once

#include <memory>

#include "battery/battery.hpp"
#include "battery/check.hpp"

// All that a schedule must know of an entry of a battery, beyond its share and its windows.
namespace rngaudit::battery {

// The entry's check, with `parameters` in place of its own. Throws Error if they do not go
// together.
std::unique_ptr<Check> make_configured_check(const CheckConfig& config,
                                             const engines::Domain& domain,
                                             const Parameters& parameters);

// In a battery in turn: how many values nobody gets, when the turn of `config` ends at `position`.
// `next` is null after the last check.
std::size_t values_skipped_after(const CheckConfig& config, const CheckConfig* next,
                                 std::uint64_t position);

}  // namespace rngaudit::battery
