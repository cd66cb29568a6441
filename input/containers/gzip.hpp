#pragma once

#include <memory>
#include <string_view>

#include "engines/bytes/byte_reader.hpp"

namespace rngaudit {

bool starts_as_gzip(std::string_view sample);

// Inflates one gzip member after another, in constant memory.
std::unique_ptr<ByteStream> open_gzip(ByteReader compressed);

}  // namespace rngaudit
