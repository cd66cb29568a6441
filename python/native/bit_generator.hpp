#pragma once

#include <cstdint>
#include <memory>

#include "engines/source.hpp"

namespace rngaudit::python {

// The start of NumPy's bitgen_t, from numpy/random/bitgen.h. It is declared here so that the build
// needs no NumPy, and one module serves every version of it.
struct NumpyBitGen {
  void* state;
  std::uint64_t (*next_uint64)(void* state);
  std::uint32_t (*next_uint32)(void* state);
};

// Words of 32 or 64 `bits`. They never come from next_raw, whose width NumPy does not state.
// The generator must outlive the source, and its lock be held while the source is read.
// If it `joins_words`, its 64 bits are two words of 32, the first above, which saves half the
// calls.
std::unique_ptr<engines::Source> open_bit_generator(const NumpyBitGen& generator, int bits,
                                                    bool joins_words, std::string name);

}  // namespace rngaudit::python
