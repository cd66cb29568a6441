#pragma once

#include "engines/builtin/counter_blocks.hpp"
#include "engines/variates/law.hpp"
#include "engines/variates/memo.hpp"
#include "engines/variates/rounding.hpp"

namespace rngaudit::engines {

// The randomised probability-integral transform. A discrete or rounded value stands for a stretch
// of ranks, and gets one of them at random, so that a sound sampler's ranks are exactly uniform.
class Ranker {
 public:
  // `law` must outlive it. A discrete law has no use for `rounding`.
  Ranker(const Law& law, const Rounding& rounding);

  // The next variate of the stream, all but its place.
  Variate rank(double value);

 private:
  struct Stretch {
    Split from;
    Split to;
    bool possible = true;
  };

  double next_dither();
  bool is_narrow(const Interval& interval) const;
  Stretch stretch_of_atom(double value) const;
  Stretch stretch_of(const Interval& interval) const;

  const Law& law_;
  Rounding rounding_;
  Memo<Stretch> stretches_{17};
  CounterBatch dither_{};
  std::uint64_t dither_words_used_ = 0;
};

}  // namespace rngaudit::engines
