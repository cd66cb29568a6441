#pragma once

#include "input/formats/format.hpp"

namespace rngaudit::input {

// A list of numbers, or one column of a table: what any text format falls back on. If no format was
// declared, it names the one that fits. Throws Error.
Decoded open_table(Input& input);

// "dec", "hex", "oct" or "bin".
const char* format_of_radix(int radix);

}  // namespace rngaudit::input
