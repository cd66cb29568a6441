#include "report/text/escape.hpp"

#include "support/printable.hpp"

namespace rngaudit::report {

std::string escape_markup(std::string_view text) {
  std::string out;
  for (const char c : printable(text)) {
    if (c == '&') {
      out += "&amp;";
    } else if (c == '<') {
      out += "&lt;";
    } else if (c == '>') {
      out += "&gt;";
    } else if (c == '"') {
      out += "&quot;";
    } else if (c == '\'') {
      out += "&#39;";
    } else {
      out += c;
    }
  }
  return out;
}

std::string escape_markdown(std::string_view text) {
  const std::string line = printable(text);
  std::string out;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    const std::string_view rest = std::string_view(line).substr(i);
    if (c == '<' || c == '>' || c == '&') {
      out += escape_markup(rest.substr(0, 1));
      continue;
    }
    const bool in_word =
        i > 0 && is_letter_or_digit(line[i - 1]) && rest.size() > 1 && is_letter_or_digit(rest[1]);
    const bool marks_up = std::string_view("\\`*[]|~#$").find(c) != std::string_view::npos;
    if (marks_up || (c == '_' && !in_word) || rest.starts_with("://")) out += '\\';
    out += c;
    // GitHub turns @name into a mention even when it is escaped; a word joiner prevents that.
    if (c == '@') out += "&#8288;";
  }
  return out;
}

}  // namespace rngaudit::report
