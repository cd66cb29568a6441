#include "input/text/lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>

#include "engines/note_kinds.hpp"
#include "support/key_spelling.hpp"

namespace rngaudit::input {

std::vector<Line> content_lines(std::string_view sample, bool is_whole) {
  constexpr std::size_t kMostLines = 2000;
  constexpr std::size_t kLongLine = 4096;
  std::vector<Line> lines;
  for (std::uint64_t number = 1; !sample.empty() && lines.size() < kMostLines; ++number) {
    const std::size_t end = sample.find('\n');
    std::string_view text = sample.substr(0, end);
    sample.remove_prefix(end == sample.npos ? sample.size() : end + 1);
    if (end == sample.npos && !is_whole) {
      if (text.size() < kLongLine && !lines.empty()) break;
      text = text.substr(0, text.find_last_of(" \t,;"));
    }
    const std::string_view content = trimmed(text, " \t\r\v\f,;");
    if (!content.empty() && !starts_comment(content)) lines.push_back({text, number});
  }
  return lines;
}

std::string_view trimmed(std::string_view text, std::string_view letters) {
  while (!text.empty() && is_among(text.front(), letters)) text.remove_prefix(1);
  while (!text.empty() && is_among(text.back(), letters)) text.remove_suffix(1);
  return text;
}

bool equal_ignoring_case(std::string_view a, std::string_view b) {
  return std::ranges::equal(
      a, b, [](char x, char y) { return x == y || (is_letter(x) && x == (y ^ 0x20)); });
}

bool starts_comment(std::string_view text) {
  if (text.starts_with('#')) {
    return !is_missing_value(text.substr(0, text.find_first_of(" \t\r\n,;")));
  }
  // Base64 can start with two slashes, but holds no blanks.
  return text.starts_with("// ") || text.starts_with("```") || text.starts_with("-----BEGIN ") ||
         text.starts_with("-----END ");
}

bool is_missing_value(std::string_view text) {
  static constexpr std::array kMarks = {"nan",   "-nan",   "inf",     "-inf",   "infinity", "na",
                                        "n/a",   "null",   "none",    "#n/a",   "#div/0!",  "#ref!",
                                        "#num!", "#null!", "#value!", "#name?", "-infinity"};
  return std::ranges::any_of(kMarks, [&](auto mark) { return equal_ignoring_case(text, mark); });
}

std::string shortened(std::string_view text) {
  constexpr std::size_t kLongest = 40;
  std::string shown;
  for (std::size_t at = 0; at < std::min(text.size(), kLongest);) {
    const auto byte = static_cast<unsigned char>(text[at]);
    // Reports are UTF-8, whatever the input is.
    const std::size_t length = byte >= ' ' && byte < 0x7f ? 1 : utf8_length(text.substr(at));
    shown += length > 0 ? std::string(text.substr(at, length)) : fmt::format("\\x{:02x}", byte);
    at += std::max<std::size_t>(length, 1);
  }
  return shown + (text.size() > kLongest ? "..." : "");
}

std::string quoted_name(std::string_view name) { return "'" + shortened(name) + "'"; }

Text quotable(std::string_view text) {
  if (holds_a_key(text)) return disclosed(std::string(kHiddenMark));
  return shortened(text);
}

Text quoted_text(std::string_view text) { return say("'{}'", quotable(text)); }

std::size_t utf8_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const std::size_t length = std::countl_one(lead);
  if (length < 2 || length > 4 || length > text.size()) return 0;
  std::uint32_t code = lead & (0x7f >> length);
  for (const char byte : text.substr(1, length - 1)) {
    if ((byte & 0xc0) != 0x80) return 0;
    code = code << 6 | (byte & 0x3f);
  }
  constexpr std::array<std::uint32_t, 5> kLeast = {0, 0, 0xa0, 0x800, 0x10000};
  const bool surrogate = code >= 0xd800 && code < 0xe000;
  return code >= kLeast[length] && code <= 0x10ffff && !surrogate ? length : 0;
}

Note headings_note(const Line& first, const Line& last) {
  const Text text = quotable(trimmed(last.text));
  if (first.number == last.number)
    return {notes::kHeading, {{"line", disclosed(first.number)}, {"text", text}}};
  return {notes::kHeadings,
          {{"first", disclosed(first.number)}, {"last", disclosed(last.number)}, {"text", text}}};
}

}  // namespace rngaudit::input
