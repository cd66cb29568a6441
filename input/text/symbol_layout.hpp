#pragma once

#include <optional>
#include <span>

#include "input/request/input_request.hpp"
#include "input/text/symbol_stream.hpp"

namespace rngaudit::input {

// Each of these takes at least one line, and returns nothing if the text is of another kind, or is
// better read as numbers. A format in the request lowers the evidence that is needed.

// Bits or decimal digits: `declared` if the request has a format, and otherwise as the text shows.
std::optional<SymbolLayout> detect_digit_symbols(std::span<const Line> lines,
                                                 const InputRequest& request, Alphabet declared);

// Whether the text is hexadecimal without 0x: a dump, or numbers.
bool looks_hexadecimal(std::span<const Line> lines);

// Throws Error, naming the input `name`, for long numbers that have lost their leading zeros.
std::optional<SymbolLayout> detect_hex_dump(std::span<const Line> lines,
                                            const InputRequest& request, const std::string& name);

std::optional<SymbolLayout> detect_base64(std::span<const Line> lines, const InputRequest& request);

}  // namespace rngaudit::input
