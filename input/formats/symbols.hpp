#pragma once

#include "input/formats/format.hpp"
#include "input/text/symbol_layout.hpp"

namespace rngaudit::input {

// False when the options show that the text holds numbers, whatever it looks like.
bool may_hold_symbols(const Input& input);

// The words that a text of symbols spells. Throws Error.
Decoded open_symbols(Input& input, SymbolLayout layout);

}  // namespace rngaudit::input
