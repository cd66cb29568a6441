#pragma once

#include <memory>
#include <optional>

#include "engines/bytes/byte_reader.hpp"
#include "input/request/input_source.hpp"

namespace rngaudit::input {

// What is stated about a stream of little-endian words. The rest is worked out, and noted.
struct RawLayout {
  std::optional<int> word_bytes;          // 1, 2, 4 or 8.
  std::optional<engines::Domain> domain;  // Words are signed when it starts below zero.
};

// Completes `info` with the domain and the length. Throws Error.
std::unique_ptr<InputSource> open_raw(engines::ByteReader reader, const RawLayout& layout,
                                      engines::SourceInfo info,
                                      const engines::Cancelled& cancelled);

}  // namespace rngaudit::input
