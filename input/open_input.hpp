#pragma once

#include <memory>

#include "engines/bytes/byte_reader.hpp"
#include "engines/source_options.hpp"
#include "input/request/input_source.hpp"

namespace rngaudit::input {

// The bytes of a file, a pipe or a command as uniform values. `info` has the spec and the seed.
// The source is Rereadable. Throws Error, as do the functions below.
std::unique_ptr<InputSource> open_input(engines::ByteReader reader, const engines::SourceInfo& info,
                                        const engines::SourceOptions& options);

// As open_input, but with the format and the domain that were settled for `earlier`.
std::unique_ptr<InputSource> open_input_like(engines::ByteReader reader, const InputSource& earlier,
                                             const engines::SourceOptions& options);

// Words of `word_bytes` bytes, exactly as they come: no detection, and no decompression.
std::unique_ptr<InputSource> open_plain_words(engines::ByteReader reader, int word_bytes,
                                              engines::SourceInfo info,
                                              const engines::SourceOptions& options);

}  // namespace rngaudit::input
