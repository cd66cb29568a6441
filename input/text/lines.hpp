#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "support/note.hpp"

namespace rngaudit::input {

// A text's layout is judged from this much of its start.
inline constexpr std::size_t kLayoutSampleBytes = std::size_t{1} << 16;
// The longest row of a table, number or JSON string. A list of numbers may have any length.
inline constexpr std::size_t kLongestItemBytes = std::size_t{1} << 20;
// The most text that may pass without a value, which bounds what a gzip bomb can cost.
inline constexpr std::uint64_t kLongestIdleBytes = std::uint64_t{64} << 20;
inline constexpr std::size_t kDeepestNesting = 256;

inline constexpr std::string_view kBlanks = " \t\r\v\f";

constexpr bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
constexpr bool is_letter(char letter) { return (letter | 0x20) >= 'a' && (letter | 0x20) <= 'z'; }
constexpr bool is_among(char letter, std::string_view letters) {
  for (const char other : letters) {
    if (letter == other) return true;
  }
  return false;
}

struct Line {
  std::string_view text;  // A view into the sample, without its end.
  std::uint64_t number = 1;
};

// The lines that are neither blank nor comments. Unless the sample is the whole input, its last
// line is cut short, and is kept only if it is long.
std::vector<Line> content_lines(std::string_view sample, bool is_whole);

std::string_view trimmed(std::string_view text, std::string_view letters = kBlanks);

bool equal_ignoring_case(std::string_view a, std::string_view b);

// Whether `text` starts with #, //, a code fence or PEM armour. "#N/A" is a value, though a bad
// one.
bool starts_comment(std::string_view text);

// NaN, NA, null, #DIV/0! and the like.
bool is_missing_value(std::string_view text);

// The length of the printable UTF-8 character of several bytes that starts `text`, or 0.
std::size_t utf8_length(std::string_view text);

// Text for a message: cut short, and with control characters escaped.
std::string shortened(std::string_view text);

// The same in quotes, for a name that the user gave, or that of an archive's member.
std::string quoted_name(std::string_view name);

// These two are the same for whatever stands in the input, since a heading or a name may be a value
// too. What is spelt like a key is never shown.
Text quotable(std::string_view text);
Text quoted_text(std::string_view text);

// "Lines 1 to 3 are skipped as ...", for the lines that precede the values.
Note headings_note(const Line& first, const Line& last);

}  // namespace rngaudit::input
