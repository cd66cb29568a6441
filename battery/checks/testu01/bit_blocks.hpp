#pragma once

#include <memory>

#include "battery/check.hpp"

// The stream that TestU01's BlockAlphabit tests. A group of words is cut into blocks of `width`
// bits, and becomes as many new words: the first of all their first blocks, and so on. Groups start
// at multiples of their size in the stream.
namespace rngaudit::battery::testu01 {

constexpr std::size_t words_in_group(int width) { return 32 / width; }

// A check of `type` that reads that stream. Throws Error for a test that is not TestU01's, a width
// that does not divide 32, or narrow values.
std::unique_ptr<Check> in_bit_blocks(const CheckType& type, const engines::Domain& domain,
                                     const Parameters& parameters, int width);

}  // namespace rngaudit::battery::testu01
