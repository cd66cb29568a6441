#pragma once

#include <optional>
#include <string_view>

#include "input/containers/container.hpp"
#include "input/formats/format.hpp"

namespace rngaudit::input {

// Containers, encodings and binary formats are told from this much of an input's start.
inline constexpr std::size_t kSniffedBytes = 1024;

std::optional<Container> detect_container(std::string_view sample);

// Takes off the containers, then a text's encoding, then the format. Detects what the request
// leaves open, and says so in the format and the notes of `info`. Sets the request's domain if the
// input declares one. Adds to `others` the formats that a guess may have missed. Throws Error.
Decoded decode_input(engines::ByteReader reader, InputRequest& request, engines::SourceInfo& info,
                     std::vector<OtherReading>& others);

}  // namespace rngaudit::input
