#pragma once

#include <string_view>

#include "engines/bytes/byte_reader.hpp"
#include "input/request/input_request.hpp"

namespace rngaudit::input {

// The most packed bytes that may pass without any coming out, which bounds what a bomb can cost.
inline constexpr std::uint64_t kLongestBarrenBytes = std::uint64_t{64} << 20;

// What a container may use and add to while it is opened.
struct Unpacking {
  InputRequest& request;      // A container with members takes the first --member from it.
  engines::SourceInfo& info;  // It takes notes.
  std::size_t layers = 0;     // So far, with this one. One that takes off several adds the rest.
};

// A wrapping of other bytes, which is taken off before any format is read. One entry of
// input/registry.cpp.
struct Container {
  std::string_view name;

  // Random bytes must all but never pass, or a sound generator would be refused as a damaged file.
  bool (*recognises)(std::string_view sample);

  // What it holds, as a stream, in constant memory. Throws Error.
  engines::ByteReader (*open)(engines::ByteReader packed, Unpacking& unpacking);
};

}  // namespace rngaudit::input
