#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "engines/bytes/byte_reader.hpp"
#include "engines/numbers/number_reader.hpp"

namespace rngaudit::input {

// An array of machine numbers, as NumPy describes one.
struct ArrayLayout {
  char kind = 'f';  // 'f' for floating point, 'i' for signed, 'u' for unsigned.
  std::size_t item_bytes = 8;
  bool big_endian = false;
  std::optional<std::uint64_t> items;  // Absent: up to the end of the input.
  // Only the items first, first + stride, ... are read, at most `wanted` of them.
  std::uint64_t first = 0;
  std::uint64_t stride = 1;
  std::uint64_t wanted = UINT64_MAX;
};

// Consumes the header of the array that follows another, and gives its layout; absent if none does.
using NextArray =
    std::function<std::optional<ArrayLayout>(engines::ByteReader&, const engines::Cancelled&)>;

std::unique_ptr<engines::NumberReader> read_array(engines::ByteReader reader,
                                                  const ArrayLayout& layout,
                                                  NextArray next_array = {});

}  // namespace rngaudit::input
