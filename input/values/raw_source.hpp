#pragma once

#include <memory>
#include <optional>

#include "engines/bytes/byte_reader.hpp"
#include "input/request/input_source.hpp"

namespace rngaudit::input {

// What is stated about a stream of words. The rest is worked out, and noted.
struct RawLayout {
  std::optional<int> word_bytes;          // 1, 2, 4 or 8.
  std::optional<engines::Domain> domain;  // Words are signed when it starts below zero.
  std::optional<bool> big_endian;
};

struct WordLayout {
  int word_bytes = 4;
  engines::Domain domain;
  bool big_endian = false;
};

// Works out what `layout` leaves open from the start of `reader`, and completes `info` with the
// domain, the length and notes. Throws Error.
WordLayout settle_words(engines::ByteReader& reader, const RawLayout& layout,
                        engines::SourceInfo& info, const engines::Cancelled& cancelled);

// The words that settle_words finds. Throws Error.
std::unique_ptr<InputSource> open_raw(engines::ByteReader reader, const RawLayout& layout,
                                      engines::SourceInfo info,
                                      const engines::Cancelled& cancelled);

}  // namespace rngaudit::input
