#pragma once

#include <memory>
#include <string>

#include "engines/bytes/byte_reader.hpp"
#include "support/descriptor.hpp"

namespace rngaudit::engines {

// A file, a FIFO or a device. Does not wait for a FIFO's writer. Throws Error.
std::unique_ptr<ByteStream> open_file(const std::string& path);

std::unique_ptr<ByteStream> open_standard_input();

// `name` stands for the stream in messages.
std::unique_ptr<ByteStream> open_descriptor(Descriptor descriptor, std::string name);

// The rest of `reader`, in a file that has no name and goes with the last stream of it. Null if it
// is longer than `most_bytes`. Throws Error, also when cancelled.
std::unique_ptr<ByteStream> copy_to_temporary_file(ByteReader& reader, std::uint64_t most_bytes,
                                                   const Cancelled& cancelled);

}  // namespace rngaudit::engines
