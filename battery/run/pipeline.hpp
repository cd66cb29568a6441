#pragma once

#include <functional>
#include <vector>

#include "battery/run/batch.hpp"

namespace rngaudit {

// Passes batches from `read` through each of `stages`, until `read` returns false. Every stage
// sees every batch, in order and from one thread at a time; different stages work side by side.
// `threads` is 0 for every core.
void run_pipeline(int threads, const std::function<bool(BlockBatch&)>& read,
                  const std::vector<std::function<void(BlockBatch&)>>& stages);

// Calls `work` with 0 to count - 1, side by side.
void for_each_index(int threads, std::size_t count, const std::function<void(std::size_t)>& work);

}  // namespace rngaudit
