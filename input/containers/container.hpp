#pragma once

#include <string_view>

#include "engines/bytes/byte_reader.hpp"

namespace rngaudit::input {

// A wrapping of other bytes, which is taken off whatever --format says. One entry of
// input/registry.cpp.
struct Container {
  std::string_view name;

  // Random bytes must all but never pass, or a sound generator would be refused as a damaged file.
  bool (*recognises)(std::string_view sample);

  // What it holds, as a stream, in constant memory.
  engines::ByteReader (*open)(engines::ByteReader packed);
};

}  // namespace rngaudit::input
