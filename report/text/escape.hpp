#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rngaudit {

// `text` with U+FFFD in place of each byte that is not part of a well-formed character.
std::string valid_utf8(std::string_view text);

// One line that shows what `text` holds: invalid bytes, control characters and the marks that
// reorder text are spelled out, as in `\x1b`. The escapes below all start from this.
std::string printable(std::string_view text);

// For content and quoted attributes of both HTML and XML.
std::string escape_markup(std::string_view text);

// For a paragraph or a table cell of GitHub's Markdown, anywhere but at the start of a line.
std::string escape_markdown(std::string_view text);

// A command line that a shell splits back into exactly these words.
std::string shell_command(const std::vector<std::string>& words);

}  // namespace rngaudit
