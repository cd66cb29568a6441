#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "input/text/parse_number.hpp"

namespace rngaudit::input {

// Delimiters with a meaning of their own.
inline constexpr char kBlankRuns = ' ';
inline constexpr char kWholeLine = '\n';
inline constexpr char kAnySeparator = '\0';  // As in a list: blanks, punctuation and brackets.

// What may stand between the numbers of a list, besides a line feed, and a comma if that is not the
// decimal mark.
inline constexpr std::string_view kListSeparators = " \t\r\v\f;:|\"'";
inline constexpr std::string_view kBrackets = "[](){}";

// Replaces `cells` with those of the line, without their blanks, quotes and brackets. A delimiter
// within double quotes is text. Empty cells at the end are dropped.
void split_cells(std::string_view line, char delimiter, NumberStyle style,
                 std::vector<std::string_view>& cells);

// The whole cell as a number. It must be a view into a ByteReader's window.
std::optional<engines::Number> parse_plain_cell(std::string_view cell, NumberStyle style);

// As parse_plain_cell, and it takes separators between thousands: 1,234.5 or 1 234,5.
std::optional<engines::Number> parse_cell(std::string_view cell, NumberStyle style);

// Whether a column is a row number or a time, beyond reasonable chance. One with a name needs fewer
// rows to show it.
bool is_index_column(std::span<const double> values, bool has_name);

}  // namespace rngaudit::input
