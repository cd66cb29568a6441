#pragma once

#include "input/formats/format.hpp"

namespace rngaudit::input {

// A list of numbers, or one column of a table: what any text format falls back on. If no format was
// declared, it names the one that fits. `declared_hex`: they are hexadecimal even without 0x.
// Throws Error.
Decoded open_table(Input& input, bool declared_hex = false);

}  // namespace rngaudit::input
