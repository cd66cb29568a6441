#pragma once

#include "input/open_input.hpp"

namespace rngaudit {

// decode_input's work for every format that is text.
Decoded decode_text(ByteReader reader, InputRequest& request, SourceInfo& info);

}  // namespace rngaudit
