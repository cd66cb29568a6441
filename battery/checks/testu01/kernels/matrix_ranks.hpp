#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "battery/checks/testu01/kernels/bit_kernels.hpp"

namespace rngaudit::battery::testu01 {

struct MatrixShape {
  int rows = 0;
  int columns = 0;
  std::size_t pitch = 0;  // The bits from the start of one row to the start of the next.
};

// The ranks over GF(2) of as many matrices as `ranks` has room for, which lie end to end.
void rank_matrices(const PackedBits& bits, MatrixShape shape, std::span<std::uint32_t> ranks);

}  // namespace rngaudit::battery::testu01
