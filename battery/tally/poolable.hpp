#pragma once

#include <cstdint>
#include <string_view>

#include "battery/mergeable_check.hpp"
#include "battery/tally/count_archive.hpp"

namespace rngaudit::battery {

// A check whose counts add up over independent streams. A new one that has been given the counts of
// several runs, and no block, evaluates their sum. Unlike a merge, this counts nothing across the
// joint of two streams, so the tails must hold for many short streams as for one long one.
class Poolable {
 public:
  virtual ~Poolable() = default;

  // Lists the counts: to save them after a run's last evaluation, or to add those of another run.
  // Any change to a list needs a new kTallyFormat.
  virtual void pool_counts(CountArchive& archive) = 0;

  // False for a statistic that speaks of one stream, such as its longest gap.
  virtual bool pools(std::string_view /*statistic*/) const { return true; }
};

// The base of a mergeable check whose fields are all counts.
template <class Self>
class PoolableCheckOf : public MergeableCheckOf<Self>, public Poolable {
 public:
  void pool_counts(CountArchive& archive) final { archive(static_cast<Self&>(*this)); }
};

// A stream ends within a gap or a run, which is dropped, and is more likely a long one. So each
// stream shifts the counts of lengths by up to one. This many lengths keep the shift of `streams`
// streams under a tenth of a standard deviation.
inline std::uint64_t least_pooled_lengths(std::uint64_t streams) {
  return streams > 1 ? 100 * streams * streams : 0;
}

}  // namespace rngaudit::battery
