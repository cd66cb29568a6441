#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "battery/battery.hpp"
#include "battery/tally/tally.hpp"

namespace rngaudit::battery {

// A tally of the check `config` on `domain`, as words: the format's version, a hash of the test,
// its parameters and the domain, the tally's fields, and a hash of all that.
std::vector<std::uint64_t> save_tally(Tally& tally, const CheckConfig& config,
                                      const engines::Domain& domain);

// Reads those words into a new tally. Throws Error if they are damaged, or of another check.
void load_tally(std::span<const std::uint64_t> words, const CheckConfig& config,
                const engines::Domain& domain, Tally& tally);

}  // namespace rngaudit::battery
