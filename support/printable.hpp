#pragma once

#include <string>
#include <string_view>
#include <vector>

// Users' text, made safe to show in a message.
namespace rngaudit::inline support {

// In ASCII, whatever the locale.
bool is_letter_or_digit(char c);

// `text` with U+FFFD in place of each byte that is not part of a well-formed character.
std::string valid_utf8(std::string_view text);

// One line that shows what `text` holds: invalid bytes, control characters and the marks that
// reorder text are spelled out, as in `\x1b`.
std::string printable(std::string_view text);

// A command line that a shell splits back into exactly these words.
std::string shell_command(const std::vector<std::string>& words);

}  // namespace rngaudit::inline support
