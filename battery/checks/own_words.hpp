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
  const std::string& unfit() const { return unfit_; }

  NarrowWords of(const Block& block) const;
  int bits() const { return bits_; }
  std::uint64_t max() const { return UINT64_MAX >> (64 - bits_); }

  // For the end of a finding: what a word is, or "" when it is a value.
  std::string explanation() const;

 private:
  WordLayout layout_;
  bool reads_bytes_;
  int bits_;
  std::size_t word_bytes_;
  std::string unfit_;
};

// "x[n]", "x[n+2]", "x[n-1]".
std::string word_at_text(std::int64_t offset);

}  // namespace rngaudit::battery
