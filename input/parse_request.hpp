#pragma once

#include "input/request/input_request.hpp"

namespace rngaudit {

// Throws Error.
InputRequest parse_input_request(const SourceOptions& options);

}  // namespace rngaudit
