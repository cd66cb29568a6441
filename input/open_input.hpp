#pragma once

#include <memory>
#include <variant>

#include "engines/bytes/byte_reader.hpp"
#include "engines/numbers/number_reader.hpp"
#include "input/request/input_request.hpp"
#include "input/values/raw_source.hpp"

namespace rngaudit {

// Text is told from binary by this much of an input's start.
inline constexpr std::size_t kSniffedBytes = 1024;

// An input with its compression, its encoding and its layout taken off: words, or numbers.
struct DecodedWords {
  ByteReader bytes;
  RawLayout layout;
};
using Decoded = std::variant<DecodedWords, std::unique_ptr<NumberReader>>;

// Detects what the request leaves open, and says so in the format and the notes of `info`. Sets the
// request's domain if the input declares one. Throws Error, as do the functions below.
Decoded decode_input(ByteReader reader, InputRequest& request, SourceInfo& info);

// The bytes of a file, a pipe or a command as uniform values. `info` has the spec and the seed.
std::unique_ptr<InputSource> open_input(ByteReader reader, SourceInfo info,
                                        const SourceOptions& options);

// As open_input, but with the format and the domain that were settled for `earlier`.
std::unique_ptr<InputSource> open_input_like(ByteReader reader, const InputSource& earlier,
                                             const SourceOptions& options);

// Words of `word_bytes` bytes, exactly as they come: no detection, and no decompression.
std::unique_ptr<InputSource> open_plain_words(ByteReader reader, int word_bytes, SourceInfo info,
                                              const SourceOptions& options);

}  // namespace rngaudit
