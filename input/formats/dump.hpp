#pragma once

#include <optional>

#include "input/formats/format.hpp"
#include "input/text/dump_layout.hpp"

// The output of od, xxd and hexdump. It has no name of its own: its format is that of its words.
namespace rngaudit::input {

// Absent too if the request declares the text to be something else. Both throw Error.
std::optional<DumpLayout> find_dump(const Input& input);
Decoded open_dump(Input& input, const DumpLayout& layout);

}  // namespace rngaudit::input
