#pragma once

#include <vector>

#include "battery/checks/nist/bit_string.hpp"

namespace rngaudit::battery::nist {

// The linear complexity of each whole block of `length` bits. This is Berlekamp and Massey's
// algorithm on 64 blocks at once, one in each bit of a word, which suits many short blocks.
std::vector<int> block_complexities(const BitString& bits, int length);

}  // namespace rngaudit::battery::nist
