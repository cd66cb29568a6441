#pragma once

#include "battery/checks/testu01/word_view.hpp"

namespace rngaudit::battery::testu01 {

// The stream that TestU01's BlockAlphabit tests. Each 32 / width words are cut into blocks of
// `width` bits, and become as many new words: the first of all their first blocks, and so on. Such
// groups start at multiples of their size in the stream.
class BitBlocks {
 public:
  // Reads the parameter `part`. Throws Error for a width that does not divide 32, or narrow values.
  BitBlocks(const engines::Domain& domain, const Parameters& parameters, int width);

  // A block of 32-bit words, valid until the next call. Requires that `block` starts a group.
  const Block& regroup(const Block& block);

 private:
  WordView view_;
  int width_;
  Block regrouped_{engines::Domain::of_bits(32)};
};

}  // namespace rngaudit::battery::testu01
