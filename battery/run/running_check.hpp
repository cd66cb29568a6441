#pragma once

#include <atomic>
#include <memory>
#include <optional>

#include "battery/run/judge.hpp"
#include "battery/run/share.hpp"
#include "battery/run/stretch.hpp"

namespace rngaudit::battery {

class CountArchive;
class Poolable;

// A check, fed its share of the stream. Once it has abandoned a search, its statistics are skipped.
class RunningCheck {
 public:
  // A check with windows runs as two: the check itself, and the search of its windows.
  enum class Role { kCheck, kWindows };

  // Throws Error for an unknown test, or parameters that do not go together.
  RunningCheck(const CheckConfig& config, const engines::Domain& domain, const Workers& workers,
               Role role = Role::kCheck);

  // False if it is sure to take no block of the next stretch.
  bool may_read(const Stretch& stretch) const {
    return next_shared_ < stretch.end() && finished_at_ == UINT64_MAX;
  }

  // With blocks in stream order. False if the check has no use for this one.
  bool offer(const Block& block) { return offer_last(block, block.size()); }
  // The same with only the last `count` values of the block.
  bool offer_last(const Block& block, std::size_t count);

  // Requires a SiftingCheck with no share, and a stretch that its sieve has sifted.
  void offer_sifted(const Stretch& stretch);

  // A mergeable check can take a stretch in three steps instead, and each step may run beside the
  // others. `plan` sees every stretch in order, and returns Stretch::Part::blocks_before.
  // `count_apart` may run for several stretches at once. `merge` takes the place of offering their
  // blocks.
  bool is_mergeable() const { return is_mergeable_; }
  std::uint64_t plan(const Stretch& stretch);
  std::unique_ptr<MergeableCheck> count_apart(const Stretch& stretch,
                                              std::uint64_t blocks_before) const;
  void merge(const Stretch& stretch, MergeableCheck& later);

  // Null unless its counts add up over runs. `pool_counts` then saves them, or adds another run's.
  Poolable* poolable() const;
  void pool_counts(CountArchive& archive);

  void end_of_stream();
  Evaluation evaluate();
  // Nothing after an abandoned search, or from a share that has left gaps in what it read.
  std::vector<RuledOut> rules_out(double log_level) const;

  // The position by which it had finished, or UINT64_MAX.
  std::uint64_t finished_at() const { return finished_at_; }
  std::uint64_t values_missing() const { return check_->values_missing(); }
  std::uint64_t values_read() const { return values_read_; }
  std::size_t values_unused() const { return check_->values_unused(); }
  bool was_abandoned() const { return abandoned_; }

 private:
  std::unique_ptr<Check> start() const;
  std::unique_ptr<Check> make(const Parameters& parameters) const;
  template <class Work>
  void unless_abandoned(const Work& work);

  CheckConfig config_;
  engines::Domain domain_;
  Workers workers_;
  Role role_;
  std::optional<Block> rest_;  // The part of a block that was last offered.
  SharedBlocks share_;
  std::unique_ptr<Check> check_;
  bool is_mergeable_;
  std::uint64_t blocks_planned_ = 0;
  std::uint64_t next_shared_ = 0;  // No block before this one is still to come in the share.
  std::uint64_t position_ = 0;     // The end of the last block that it read.
  std::uint64_t values_read_ = 0;
  std::atomic<std::uint64_t> finished_at_;
  bool abandoned_ = false;
};

}  // namespace rngaudit::battery
