#pragma once

#include <cstdint>
#include <string_view>

#include "battery/battery.hpp"
#include "battery/views/block.hpp"

namespace rngaudit::battery {

// Which blocks of a stream belong to a share.
class SharedBlocks {
 public:
  // The id of its check decides where the runs of a spread share fall, so that checks differ.
  SharedBlocks(const Share& share, const engines::Domain& domain, std::string_view id = "");

  // Whether the block that starts at value `start` does.
  bool has(std::uint64_t start) const { return next_from(start) == start; }

  // The start of the first such block at or after `start`, which is the start of a block.
  std::uint64_t next_from(std::uint64_t start) const;

 private:
  std::uint64_t next_spread_block(std::uint64_t block) const;

  std::uint64_t whole_values_;
  std::uint64_t one_in_;
  bool is_spread_;
  std::uint64_t stagger_;
};

}  // namespace rngaudit::battery
