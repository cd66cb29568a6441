#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engines/bytes/byte_reader.hpp"

namespace rngaudit::input {

struct TextEncoding {
  std::size_t unit_bytes = 1;  // 1 for ASCII, UTF-8 and code pages; 2 for UTF-16; 4 for UTF-32.
  bool big_endian = false;
  std::size_t mark_bytes = 0;  // The length of its byte-order mark.
};

// UTF-16 or UTF-32, by the byte-order mark alone; for what is known to be text.
std::optional<TextEncoding> marked_encoding(std::string_view text);

// Absent when the sample is not text.
std::optional<TextEncoding> detect_encoding(std::string_view sample);

// A whole text as UTF-8, with no byte-order mark.
std::string as_utf8(std::string bytes, const TextEncoding& encoding);

// The same text with no byte-order mark or colour codes, in bytes that agree with ASCII, and with a
// line feed ending every line.
engines::ByteReader as_plain_text(engines::ByteReader reader, const TextEncoding& encoding,
                                  const engines::Cancelled& cancelled);

}  // namespace rngaudit::input
