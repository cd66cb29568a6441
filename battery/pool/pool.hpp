#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "battery/run/scheduler.hpp"

namespace rngaudit::battery {

// What a pool showed at one look.
struct PoolLook {
  // Its results are those of the sums, and then those of the tests between seeds. Each log10_run_p
  // allows for all of alpha, not only for the part that this look spent. None has a place.
  RunResult result;
  std::vector<std::string> failing_tests;   // Whose sums fail, and are not tolerated.
  bool streams_are_related = false;         // Those in the sums, which hold no two equal ones.
  std::vector<std::string> pooled_tests;    // Those with a sum that could be judged.
  std::vector<std::string> unpooled_tests;  // Also single statistics, such as "gap/longest".
};

// The sum of the counts of several runs of one battery, each on another stream of one domain.
class Pool {
 public:
  // Requires a battery that runs side by side.
  Pool(const Battery& battery, const engines::Domain& domain);
  ~Pool();

  // False if none of the battery's checks is Poolable.
  bool has_checks() const;

  // `counts` are those of RunOptions::on_counts. Throws Error if they do not fit, and the pool is
  // then of no use.
  void add(std::span<const std::uint64_t> counts, const std::string& seed, std::uint64_t values);
  // Notes that another seed gave a stream that it already has. Requires at least 128 bits.
  void add_copy(const std::string& seed, const std::string& original);

  // True if the values keep further from the ends of the domain than chance allows.
  bool misses_an_end() const;

  // Perfect, independent streams fail with a chance of at most `options.alpha * part_of_alpha`.
  // If `range_is_in_doubt`, the streams are compared, but the sums are skipped.
  PoolLook look(const RunOptions& options, double part_of_alpha, bool range_is_in_doubt = false);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace rngaudit::battery
