#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engines/streams/seed_plan.hpp"

namespace rngaudit::battery {

struct SeedRecord {
  Uint128 stream;  // A hash of the first outputs.
  Int128 seed;
  bool aimed;  // Chosen as a likely alias, and so no fair sample of the seeds.
};

using SeedPair = std::pair<Int128, Int128>;

// For each seed that repeats a stream, the least seed of that stream and itself; smallest first.
// Requires records in the order of their streams.
std::vector<SeedPair> equal_stream_pairs(std::span<const SeedRecord> records,
                                         const engines::SeedSpace& space);

// Which seeds give the same stream, by what rule if the records bear one out, and how many states
// that leaves. It speaks only of seeds. Requires at least one pair.
std::string explain_aliases(std::span<const SeedRecord> records, const std::vector<SeedPair>& pairs,
                            const engines::SeedSpace& space);

}  // namespace rngaudit::battery
