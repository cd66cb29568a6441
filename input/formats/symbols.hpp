#pragma once

#include "input/formats/format.hpp"
#include "input/text/symbol_layout.hpp"

namespace rngaudit::input {

// False when the options show that the text holds numbers, whatever it looks like.
bool may_hold_symbols(const Input& input);

// For hexadecimal or base64 that was not read as tokens, perhaps because they are few or flawed.
// Each line may be a key all the same, unless the text is plainly a dump or the user says so.
void keep_possible_tokens_secret(Input& input);

// The words that a text of symbols spells. Throws Error.
Decoded open_symbols(Input& input, SymbolLayout layout);

}  // namespace rngaudit::input
