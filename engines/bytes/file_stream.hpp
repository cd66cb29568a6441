#pragma once

#include <memory>
#include <string>

#include "engines/bytes/byte_stream.hpp"
#include "support/descriptor.hpp"

namespace rngaudit::engines {

// A file, a FIFO or a device. Does not wait for a FIFO's writer. Throws Error.
std::unique_ptr<ByteStream> open_file(const std::string& path);

std::unique_ptr<ByteStream> open_standard_input();

// `name` stands for the stream in messages.
std::unique_ptr<ByteStream> open_descriptor(Descriptor descriptor, std::string name);

}  // namespace rngaudit::engines
