#pragma once

#include <memory>
#include <span>
#include <vector>

#include "battery/mergeable_check.hpp"
#include "battery/run/fingerprint.hpp"
#include "battery/views/block.hpp"
#include "engines/sieve/sifted.hpp"

namespace rngaudit::battery {

// The first place, at or after `position`, at which a stretch may end: after 1, 2 or 4 blocks, and
// then after every 4. Runs whose checks have all finished end at such a place too.
std::uint64_t next_cut(std::uint64_t position);

// Successive blocks on their way through the checks. It never reaches past a checkpoint.
struct Stretch {
  // What one check has counted of this stretch, apart from the stream before it.
  struct Part {
    std::uint64_t blocks_before = 0;  // 0 when the check is to read the blocks in order instead.
    std::unique_ptr<MergeableCheck> later;
  };

  std::vector<Block> storage;  // Kept from one use to the next.
  std::size_t block_count = 0;
  bool ends_at_checkpoint = false;

  // Once a run sifts its stream, this takes the place of the blocks.
  std::unique_ptr<engines::Sifted> sifted;
  std::uint64_t sifted_start = 0;

  std::vector<BlockHashes> hashes;  // One for each block.
  std::vector<Part> parts;          // One for each check, or none.

  std::span<const Block> blocks() const { return {storage.data(), block_count}; }
  std::uint64_t start() const { return sifted ? sifted_start : storage.front().start(); }
  std::uint64_t end() const {
    return sifted ? sifted_start + sifted->value_count : storage[block_count - 1].end();
  }
};

}  // namespace rngaudit::battery
