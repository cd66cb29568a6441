#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rngaudit::input {

// Some numbers in a line of a log, with what stands around them. In "I (300) rng: 17 4 ms", there
// are "300" after the label "I" and the lead " (", and "17 4" after "rng" and ": ".
struct LogField {
  std::string_view label;  // The word before it; empty after a time or a number.
  std::string_view lead;   // The punctuation and blanks before it.
  std::string_view text;
  std::string_view tail;  // A unit that is joined to it; without a label, also the next word.
  // False for what stands where a value could, and is none: "4x", "NaN", or the line's last word.
  bool is_number = true;
  bool follows_text = false;  // A word or a time stands before it in the line.

  // The same for the same field of every line: its label, its lead, and how many such precede it.
  std::string key;
};

// Replaces `fields` with those of the line, which must be a view into a ByteReader's window.
void split_log_line(std::string_view line, std::vector<LogField>& fields);

}  // namespace rngaudit::input
