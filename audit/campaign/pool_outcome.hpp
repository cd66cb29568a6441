#pragma once

#include <optional>
#include <string>
#include <vector>

#include "battery/pool/pool.hpp"

namespace rngaudit::audit {

// What a campaign keeps in memory of a pool. It speaks of the pool's first `judged_runs` runs.
struct PoolOutcome {
  std::size_t judged_runs = 0;
  // Those that are in the sum, and those that are left out of it.
  std::size_t summed_runs = 0;
  std::size_t stopped_runs = 0;    // They stopped at a failure.
  std::size_t repeated_seeds = 0;  // Another spelling of a seed before them.
  std::size_t repeated_streams = 0;
  std::size_t other_domains = 0;  // Their values were read as another kind than the first run's.
  std::size_t hidden_ranges = 0;  // Their results do not say which range their tallies count.
  bool has_checks = true;         // False when the battery has none whose counts add up.
  // It was inferred, and the runs do not bear it out. The sums were then not judged.
  bool range_is_in_doubt = false;

  // The last look, unless an earlier one had the worse verdict. Absent while the sum is empty.
  std::optional<battery::PoolLook> look;
  std::size_t runs_at_look = 0;  // That were in its sum.
};

// One for each of Campaign::pools.
using PoolOutcomes = std::vector<PoolOutcome>;

}  // namespace rngaudit::audit
