#pragma once

#include <string>
#include <vector>

#include "battery/views/block.hpp"

namespace rngaudit {

// A few blocks on their way through the checks. It never reaches past a checkpoint.
struct BlockBatch {
  std::vector<Block> storage;  // Kept from one use to the next.
  std::size_t block_count = 0;
  std::uint64_t end = 0;    // How many values the stream has had, with these.
  std::string fingerprint;  // Of all those values.
  bool ends_at_checkpoint = false;
  bool all_finished = false;
  bool was_dropped = false;  // After a signal, some checks never saw it.

  std::span<const Block> blocks() const { return {storage.data(), block_count}; }
};

}  // namespace rngaudit
