#pragma once

#include "input/request/input_request.hpp"

namespace rngaudit::input {

// Throws Error.
InputRequest parse_input_request(const engines::SourceOptions& options);

}  // namespace rngaudit::input
