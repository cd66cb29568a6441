#pragma once

#include <memory>

#include "engines/streams/seeded_generator.hpp"

namespace rngaudit::engines {

// The first outputs of the seeds of a SeedPlan, tile after tile. A tile holds the first output of
// each of its `tile_seeds` seeds, then the second of each, and so on to outputs_per_seed().
std::unique_ptr<Source> open_across_seeds(std::unique_ptr<SeededGenerator> generator,
                                          std::size_t tile_seeds);

}  // namespace rngaudit::engines
