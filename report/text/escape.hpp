#pragma once

#include <string>
#include <string_view>

// Each escape starts from the `printable` form of its text.
namespace rngaudit::report {

// For content and quoted attributes of both HTML and XML.
std::string escape_markup(std::string_view text);

// For a paragraph or a table cell of GitHub's Markdown, anywhere but at the start of a line.
std::string escape_markdown(std::string_view text);

}  // namespace rngaudit::report
