#pragma once

#include "audit/campaign/plan.hpp"
#include "cli/command.hpp"

namespace rngaudit::cli {

std::vector<Flag> campaign_flags();

// The plan file, with the command line's flags in place of its own options. Throws Error.
Plan chosen_plan(const Invocation& invocation);

// The runs that one of several separate commands does.
struct Shard {
  std::size_t index = 1;
  std::size_t count = 1;

  // Shard 0 is shard `count`, so that arrays may count from 0 or from 1.
  bool holds(std::size_t run) const { return (run + 1) % count == index % count; }
};

Shard chosen_shard(const Invocation& invocation);  // Throws Error.

}  // namespace rngaudit::cli
