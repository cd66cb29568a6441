#pragma once

#include <cstddef>

#include "engines/bytes/byte_reader.hpp"

namespace rngaudit::input {

// The line lengths of `xxd -p`, `openssl base64` and `base64`.
inline constexpr std::size_t kHexDumpWidth = 60;
inline constexpr std::size_t kPemWidth = 64;
inline constexpr std::size_t kMimeWidth = 76;

// Whether the text ends with full lines of one of those lengths and then a shorter or padded one.
// Nothing else tells a dump from tokens of that length. False if the end cannot be seen: it must
// be in the reader's window, or in a file.
bool ends_as_wrapped_dump(const engines::ByteReader& reader);

}  // namespace rngaudit::input
