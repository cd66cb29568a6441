#pragma once

#include "input/formats/number_array.hpp"
#include "input/request/input_request.hpp"

namespace rngaudit {

inline constexpr std::string_view kNpyMagic = "\x93NUMPY";

// Consumes the header of a .npy file (versions 1 to 3) and returns the layout of what follows,
// narrowed to the request's column. Adds to the notes of `info`. Throws Error.
ArrayLayout read_npy_header(ByteReader& reader, const InputRequest& request, SourceInfo& info);

}  // namespace rngaudit
