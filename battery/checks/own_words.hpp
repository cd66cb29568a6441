#pragma once

#include <string>

#include "battery/kernels/own_width.hpp"
#include "battery/parameters.hpp"
#include "battery/views/block.hpp"

namespace rngaudit::battery {

// Words of fair bits at the source's own width: each value by itself, if it is 8 or more fair bits.
// Block::words joins narrow values, which hides the low bits of all but the first. For any other
// range these are the block's words.
class OwnWords {
 public:
  explicit OwnWords(const engines::Domain& domain);

  // With the parameter below. Generators with small words often hand out several in one value, and
  // a pipe is often read at another width than it was written at.
  OwnWords(const engines::Domain& domain, const Parameters& parameters);
  static ParameterSpec piece_parameter();

  // Why there are no such pieces, or "". A check that gets a reason is skipped with it.
  const Text& unfit() const { return unfit_; }

  NarrowWords of(const Block& block) const;
  int bits() const { return layout_.bits; }
  std::uint64_t max() const { return UINT64_MAX >> (64 - bits()); }

  // For distances and sizes. Pieces that are narrower than the values are counted as they are.
  const WordLayout& layout() const { return layout_; }
  Text needs(double words) const;

  // For the end of a finding: what a word is, or "" when it is a value; and what x[n] is.
  Text explanation() const;
  Text explanation_of_x() const;

 private:
  bool reads_bytes_;
  WordLayout layout_;
  std::size_t word_bytes_;
  Text unfit_;
};

}  // namespace rngaudit::battery
