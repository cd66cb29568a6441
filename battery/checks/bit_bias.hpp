#pragma once

#include <span>

#include "battery/kernels/bit_counts.hpp"
#include "battery/stats/statistic.hpp"
#include "engines/domain.hpp"

namespace rngaudit::battery {

// The most biased bit of `count` values of `domain`, of which ones[b] had bit b set.
Statistic bit_bias_statistic(std::string name, const engines::Domain& domain, const BitCounts& ones,
                             std::uint64_t count);

// For CheckTraits::bit_biases.
std::span<const double> read_bit_biases(const PlotData& data);

}  // namespace rngaudit::battery
