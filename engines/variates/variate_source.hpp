#pragma once

#include <memory>
#include <span>

#include "engines/numbers/number_reader.hpp"
#include "engines/variates/law.hpp"

namespace rngaudit::engines {

// A sampler that is fed 24-bit uniforms, or computes in floats, is sound and yet has a pattern in
// the lower bits of its ranks. This many leave that out.
inline constexpr int kDefaultRankBits = 16;

// Variates as a uniform stream: each value is the leading bits of a variate's rank in the law.
class VariateSource : public Source {
 public:
  virtual const Law& law() const = 0;

  // Whether a variate so far, being discrete or coarsely rounded, stood for several values. Which
  // of them it got was then drawn by the run.
  virtual bool has_drawn_ranks() const = 0;

  // One for each value of the last fill.
  virtual std::span<const Variate> last_variates() const = 0;
};

// The numbers as variates of `law`. Reads the first of them, to see how they were rounded.
// Requires 1 <= rank_bits <= 32. Throws Error.
std::unique_ptr<VariateSource> rank_numbers(std::unique_ptr<Law> law, OpenedNumbers numbers,
                                            int rank_bits, const Cancelled& cancelled);

}  // namespace rngaudit::engines
