#include "input/text/cells.hpp"

#include <algorithm>
#include <string>

#include "input/text/lines.hpp"

namespace rngaudit::input {
namespace {

std::string_view bare_cell(std::string_view cell) {
  if (!cell.empty() && is_digit(cell.front()) && is_digit(cell.back())) return cell;
  return trimmed(cell, " \t\r\v\f\"'[](){}:");
}

// The length of the separator of thousands at the start of `text`, or 0.
std::size_t group_mark_length(std::string_view text, char point) {
  for (const std::string_view mark : {point == '.' ? "," : ".", " ", "'", "_", "\xa0", "\xc2\xa0",
                                      "\xe2\x80\xaf", "\xe2\x80\x89"}) {
    if (!text.starts_with(mark)) continue;
    const std::string_view rest = text.substr(mark.size());
    return std::ranges::find_if_not(rest, is_digit) - rest.begin() == 3 ? mark.size() : 0;
  }
  return 0;
}

void split_list(std::string_view line, NumberStyle style, std::vector<std::string_view>& cells) {
  const auto separates = [&](char letter) {
    return !is_digit(letter) && (is_among(letter, kListSeparators) || is_among(letter, kBrackets) ||
                                 (letter == ',' && style.point != ','));
  };
  for (const auto* at = line.begin();
       (at = std::find_if_not(at, line.end(), separates)) != line.end();) {
    const auto* const end = std::find_if(at, line.end(), separates);
    cells.emplace_back(at, end);
    at = end;
  }
}

}  // namespace

void split_cells(std::string_view line, char delimiter, NumberStyle style,
                 std::vector<std::string_view>& cells) {
  cells.clear();
  if (delimiter == kAnySeparator) return split_list(line, style, cells);
  const char other_delimiter = delimiter == kBlankRuns ? '\t' : delimiter;
  const auto add = [&](std::size_t start, std::size_t end) {
    const std::string_view cell = bare_cell(line.substr(start, end - start));
    if (!cell.empty() || delimiter != kBlankRuns) cells.push_back(cell);
  };
  std::size_t start = 0;
  bool quoted = false;
  for (std::size_t at = 0; at < line.size(); ++at) {
    // A quote that is never closed, as in 5" or a typing error, is a letter like any other.
    if (line[at] == '"') quoted = !quoted && line.find('"', at + 1) != line.npos;
    if (quoted || (line[at] != delimiter && line[at] != other_delimiter)) continue;
    add(start, at);
    start = at + 1;
  }
  add(start, line.size());
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
}

std::optional<engines::Number> parse_plain_cell(std::string_view cell, NumberStyle style) {
  engines::Number number;
  if (cell.empty() || parse_number(cell.data(), style, number) != cell.data() + cell.size()) {
    return {};
  }
  return number;
}

std::optional<engines::Number> parse_cell(std::string_view cell, NumberStyle style) {
  if (const auto number = parse_plain_cell(cell, style)) return number;
  const std::size_t sign = cell.starts_with('-') ? 1 : 0;
  const std::size_t lead = std::min(cell.find_first_not_of("0123456789", sign), cell.size());
  if (style.radix != 10 || lead == sign || lead > sign + 3 || cell[sign] == '0') return {};
  std::string plain(cell.substr(0, lead));
  cell.remove_prefix(lead);
  while (const std::size_t length = group_mark_length(cell, style.point)) {
    plain += cell.substr(length, 3);
    cell.remove_prefix(length + 3);
  }
  plain += cell;
  const std::size_t size = plain.size();
  plain.append(16, '\0');
  return parse_plain_cell({plain.data(), size}, style);
}

bool is_index_column(std::span<const double> values, bool has_name) {
  std::size_t rises = 0;
  std::size_t falls = 0;
  bool even = true;
  for (std::size_t i = 1; i < values.size(); ++i) {
    rises += values[i] > values[i - 1] ? 1 : 0;
    falls += values[i] < values[i - 1] ? 1 : 0;
    even = even && values[i] - values[i - 1] == values[1] - values[0];
  }
  // A counter may wrap round, or have a mistyped cell.
  if (32 * falls > rises) return false;
  if (rises >= 15 || (even && rises >= 7)) return true;
  const bool counts =
      even && rises > 0 && (values[0] == 0 || values[0] == 1) && values[1] == values[0] + 1;
  return counts && (has_name || rises >= 4);
}

}  // namespace rngaudit::input
