#include "support/printable.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace rngaudit::inline support {
namespace {

constexpr char32_t kMalformed = 0xFFFFFFFF;

struct Character {
  char32_t code = kMalformed;
  std::string_view bytes;
};

// Takes one character, or one malformed byte, from the front of `text`.
Character take_character(std::string_view& text) {
  constexpr std::array<char32_t, 5> kLeastOfLength = {0, 0, 0x80, 0x800, 0x10000};
  const auto lead = static_cast<unsigned char>(text[0]);
  const std::size_t length = lead < 0x80 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  bool valid = length <= text.size() && (lead < 0x80 || (lead >= 0xC0 && lead < 0xF8));
  char32_t code = length == 1 ? lead : lead & (0x7FU >> length);
  for (std::size_t i = 1; valid && i < length; ++i) {
    const auto next = static_cast<unsigned char>(text[i]);
    valid = (next & 0xC0) == 0x80;
    code = code << 6 | (next & 0x3FU);
  }
  valid = valid && code >= kLeastOfLength[length] && code <= 0x10FFFF &&
          (code < 0xD800 || code > 0xDFFF);
  const Character character{valid ? code : kMalformed, text.substr(0, valid ? length : 1)};
  text.remove_prefix(character.bytes.size());
  return character;
}

bool is_printable(char32_t code) {
  const bool control = code < 0x20 || (code >= 0x7F && code < 0xA0);
  const bool reorders = (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
  const bool barred_from_xml = code == 0xFFFE || code == 0xFFFF;
  return !(control || reorders || barred_from_xml || code == kMalformed);
}

std::string replace_each(std::string_view text, std::string_view letters, std::string_view before,
                         std::string_view after) {
  std::string out;
  for (const char c : text) {
    const bool special = letters.find(c) != std::string_view::npos;
    if (special) out += before;
    out += c;
    if (special) out += after;
  }
  return out;
}

std::string shell_word(const std::string& word) {
  const auto is_plain = [](char c) {
    return is_letter_or_digit(c) || std::string_view("_-+=:,./@%").find(c) != std::string::npos;
  };
  if (!word.empty() && std::all_of(word.begin(), word.end(), is_plain)) return word;
  if (printable(word) == word) return "'" + replace_each(word, "'", "'\\", "'") + "'";
  return "$'" + printable(replace_each(word, "\\'", "\\", "")) + "'";
}

}  // namespace

bool is_letter_or_digit(char c) {
  return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

std::string valid_utf8(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const Character character = take_character(text);
    out += character.code == kMalformed ? "\uFFFD" : character.bytes;
  }
  return out;
}

std::string printable(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const Character character = take_character(text);
    if (is_printable(character.code)) {
      out += character.bytes;
      continue;
    }
    for (const char c : character.bytes) {
      out += fmt::format("\\x{:02x}", static_cast<unsigned char>(c));
    }
  }
  return out;
}

std::string shell_command(const std::vector<std::string>& words) {
  std::string line;
  for (const std::string& word : words) line += (line.empty() ? "" : " ") + shell_word(word);
  return line;
}

}  // namespace rngaudit::inline support
