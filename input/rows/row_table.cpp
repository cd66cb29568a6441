#include "input/rows/row_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>

#include "input/request/input_request.hpp"
#include "input/text/cells.hpp"
#include "input/text/column_names.hpp"
#include "support/error.hpp"

namespace rngaudit::input {
namespace {

using Role = RowTable::Role;

// A column is judged from this many of its cells, and headings against them.
constexpr std::size_t kJudgedCells = 512;
constexpr std::size_t kMostHeadingRows = 64;

template <class Test>
bool nearly_all(const Cells& cells, const Test& test) {
  return 10 * static_cast<std::size_t>(std::ranges::count_if(cells, test)) >= 9 * cells.size();
}

// Takes off what all cells start and end with, as "value=" and "ms", but no digit of a number.
Cells without_common_label(Cells cells) {
  std::string_view prefix = cells.back();
  std::string_view suffix = cells.back();
  for (const std::string_view cell : cells) {
    prefix = prefix.substr(0, std::ranges::mismatch(prefix, cell).in1 - prefix.begin());
    const auto differ = std::mismatch(suffix.rbegin(), suffix.rend(), cell.rbegin(), cell.rend());
    suffix = suffix.substr(suffix.rend() - differ.first);
  }
  while (!prefix.empty() && is_digit(prefix.back())) prefix.remove_suffix(1);
  while (!suffix.empty() && is_digit(suffix.front())) suffix.remove_prefix(1);
  for (std::string_view& cell : cells) {
    cell.remove_prefix(prefix.size());
    cell.remove_suffix(std::min(cell.size(), suffix.size()));
  }
  return cells;
}

bool counts_up_or_down(const Cells& cells, bool has_name) {
  std::vector<double> values;
  for (const std::string_view cell : cells) {
    double value = 0;
    if (std::from_chars(cell.data(), cell.data() + cell.size(), value).ec == std::errc())
      values.push_back(value);
  }
  if (is_index_column(values, has_name)) return true;
  std::ranges::reverse(values);
  return is_index_column(values, has_name);
}

Role role_of(const Cells& cells, bool has_name) {
  if (std::ranges::count(cells, cells[0]) == std::ssize(cells)) return Role::kConstant;
  if (nearly_all(cells, is_date_or_time)) return Role::kIndex;
  const Cells bare = without_common_label(cells);
  const auto is_number = [](std::string_view cell) { return cell.empty() || is_numeral(cell); };
  if (!nearly_all(cells, is_number) && !nearly_all(bare, is_numeral)) return Role::kText;
  return counts_up_or_down(bare, has_name) ? Role::kIndex : Role::kNumbers;
}

// Whether a cell is plainly unlike those below it.
bool is_name_of(std::string_view cell, const Cells& below) {
  const auto has_digit = [](std::string_view text) { return std::ranges::any_of(text, is_digit); };
  if (std::ranges::count(below, cell) > 0) return false;
  if (nearly_all(below, [](auto other) { return whole_number(other).has_value(); }))
    return !whole_number(cell);
  if (4 * count_distinct(below) <= below.size() && !is_numeral(cell) && !is_date_or_time(cell))
    return true;
  const bool have_one_length =
      nearly_all(below, [&](auto other) { return other.size() == below.back().size(); });
  if (have_one_length && cell.size() != below.back().size()) return !has_digit(cell);
  const auto is_word = [](std::string_view text) {
    return text.empty() || text.find_first_not_of("abcdefghijklmnopqrstuvwxyz_ ",
                                                  is_letter(text[0]) ? 1 : 0) == text.npos;
  };
  return is_word(cell) && nearly_all(below, [&](auto other) { return !is_word(other); });
}

// pandas names columns 0, 1, 2 and so on. That is a row like any other, unless no other has a 0.
bool numbers_the_columns(const std::vector<Cells>& rows, std::size_t row) {
  for (std::size_t column = 0; column < rows[row].size(); ++column) {
    if (whole_number(rows[row][column]) != static_cast<std::int64_t>(column)) return false;
  }
  const auto has_zero = [](const Cells& cells) { return std::ranges::count(cells, "0") > 0; };
  return rows[row].size() > 1 && std::ranges::none_of(std::span(rows).subspan(row + 1), has_zero);
}

std::size_t usual_width(std::span<const Record> records, char delimiter, double* share = nullptr) {
  std::map<std::size_t, std::size_t> widths;
  Cells cells;
  const auto last = records.last(std::min((records.size() + 1) / 2, std::size_t{64}));
  for (const Record& record : last) {
    split_row(record.text, delimiter, cells);
    ++widths[cells.size()];
  }
  const auto usual = std::ranges::max_element(widths, {}, [](auto& each) { return each.second; });
  if (share != nullptr) *share = static_cast<double>(usual->second) / double(last.size());
  return usual->first;
}

}  // namespace

void split_row(std::string_view text, char delimiter, Cells& cells) {
  cells.clear();
  if (delimiter == kWholeLine) return cells.push_back(text);
  if (delimiter == kEachCharacter) {
    for (; !text.empty(); text.remove_prefix(cells.back().size()))
      cells.push_back(first_character(text));
    return;
  }
  if (text.find('\n') == text.npos) return split_cells(text, delimiter, {}, cells);
  // A row in brackets may run over several lines.
  Cells more;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    split_cells(text.substr(0, end), delimiter, {}, more);
    cells.insert(cells.end(), more.begin(), more.end());
    text.remove_prefix(std::min(end + 1, text.size()));
  }
}

std::optional<std::int64_t> whole_number(std::string_view cell) {
  std::int64_t number = 0;
  const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), number);
  const std::string_view rest = cell.substr(end - cell.data());
  const bool is_whole = rest.empty() || (rest[0] == '.' && trimmed(rest.substr(1), "0").empty());
  constexpr std::int64_t kLargest = std::int64_t{1} << 61;  // So that differences fit too.
  if (error != std::errc() || !is_whole || number > kLargest || number < -kLargest) return {};
  return number;
}

bool is_numeral(std::string_view cell) {
  if (is_missing_value(cell)) return true;
  if (cell.starts_with('-') || cell.starts_with('+')) cell.remove_prefix(1);
  if (cell.starts_with("0o") && cell.find_first_not_of("01234567", 2) == cell.npos) return true;
  if (cell.size() > 2 && cell[0] == '0' && is_among(cell[1], "xX")) cell.remove_prefix(2);
  if (cell.find_first_not_of("01", cell.starts_with("0b") ? 2 : 0) == cell.npos)
    return !cell.empty();
  if (cell.find_first_not_of("0123456789") == cell.npos) return !cell.empty() && cell.size() <= 20;
  if (cell.find_first_not_of("0123456789abcdefABCDEF") == cell.npos) return cell.size() <= 16;
  const std::string_view digits = cell.substr(0, cell.find_first_of("eEdD"));
  return std::ranges::any_of(digits, is_digit) &&
         std::ranges::all_of(digits, [](char c) { return is_digit(c) || !is_letter(c); }) &&
         digits.find('-') == digits.npos &&
         cell.find_first_not_of("eEdD+-0123456789", digits.size()) == cell.npos;
}

bool is_date_or_time(std::string_view cell) {
  std::string pattern;  // Each run of digits as its length.
  for (std::size_t at = 0; at < cell.size(); ++at) {
    const bool goes_on = at > 0 && is_digit(cell[at]) && is_digit(cell[at - 1]);
    if (goes_on) pattern.back() = static_cast<char>(std::min(pattern.back() + 1, int{'9'}));
    if (!goes_on) pattern += is_digit(cell[at]) ? '1' : cell[at];
  }
  std::ranges::replace(pattern, '1', '2');
  const std::string_view start = trimmed(pattern, "[(");
  for (const std::string_view form :
       {"4-2-2", "4/2/2", "4.2.2", "2/2/2", "2/2/4", "2.2.2", "2.2.4", "2-2-4", "2:2:2"}) {
    const bool goes_on = start.size() > form.size() && !is_among(start[form.size()], " T.,Z+])");
    if (start.starts_with(form) && !goes_on) return true;
  }
  // With the month in words: 31-Jan-2024, Jan 31 2024.
  const bool has_year = start.ends_with("-4") || start.ends_with(" 4");
  return start == "2:2" || (has_year && start.size() < 24 && std::ranges::count(start, '2') == 1);
}

std::size_t count_distinct(Cells cells) {
  std::ranges::sort(cells);
  return std::unique(cells.begin(), cells.end()) - cells.begin();
}

std::vector<char> delimiters_of(std::span<const Record> records) {
  std::vector<char> delimiters;
  for (const char delimiter : {'\t', ';', '|', ',', kBlankRuns}) {
    const std::string_view text = records[records.size() / 2].text;
    if (text.find(delimiter) == text.npos && records.back().text.find(delimiter) == text.npos)
      continue;
    double share = 0;
    if (usual_width(records, delimiter, &share) > 1 && share >= 0.85)
      delimiters.push_back(delimiter);
  }
  return delimiters;
}

RowTable make_row_table(std::span<const Record> records, Framing framing, char delimiter) {
  RowTable table{
      .framing = framing, .delimiter = delimiter, .width = usual_width(records, delimiter)};
  std::vector<std::size_t> indices;
  Cells cells;
  for (std::size_t index = 0; index < records.size(); ++index) {
    split_row(records[index].text, delimiter, cells);
    if (cells.size() != table.width) continue;
    table.rows.push_back(cells);
    table.lines.push_back(records[index].line);
    indices.push_back(index);
  }
  const auto judged = [&](std::size_t column, std::size_t first) {
    Cells some;
    for (std::size_t row = first; row < std::min(table.rows.size(), first + kJudgedCells); ++row)
      some.push_back(table.rows[row][column]);
    return some;
  };
  // Only the first few columns are asked, since a header names them all.
  const auto is_heading = [&](std::size_t row) {
    const std::size_t asked = std::min<std::size_t>(table.width, 4);
    std::size_t names = 0;
    for (std::size_t column = 0; column < asked; ++column) {
      const Cells below = judged(column, row + 1);
      // In a row of many names, any one may be rare in its column.
      const auto is_elsewhere = [&](const Cells& other) {
        return std::ranges::count(other, table.rows[row][column]) > 0;
      };
      const auto later = std::span(table.rows).subspan(row + 1, below.size());
      if (is_name_of(table.rows[row][column], below) && std::ranges::none_of(later, is_elsewhere))
        ++names;
    }
    // Below a header, a row with one odd cell is a damaged row.
    const bool has_header = !table.header.empty() && !table.header.back().empty();
    return names > 0 && (!has_header || 2 * names > asked);
  };
  std::size_t skipped = 0;
  while (skipped + 2 < table.rows.size() && skipped < kMostHeadingRows &&
         (is_heading(skipped) || numbers_the_columns(table.rows, skipped))) {
    // Markdown rules its header off.
    if (!trimmed(table.rows[skipped].back(), "-=:").empty()) table.header = table.rows[skipped];
    ++skipped;
  }
  table.rows.erase(table.rows.begin(), table.rows.begin() + std::ptrdiff_t(skipped));
  table.lines.erase(table.lines.begin(), table.lines.begin() + std::ptrdiff_t(skipped));
  table.headings.assign(records.begin(), records.begin() + std::ptrdiff_t(indices[skipped]));
  table.first = records[indices[skipped]];
  table.other_rows = records.size() - indices[skipped] - table.rows.size();
  for (std::size_t column = 0; column < table.width; ++column)
    table.roles.push_back(role_of(judged(column, 0), !table.header.empty()));
  return table;
}

Cells RowTable::column(std::size_t index) const {
  Cells cells;
  for (const Cells& row : rows) cells.push_back(row[index]);
  return cells;
}

std::vector<std::size_t> RowTable::columns_with(Role role) const {
  std::vector<std::size_t> columns;
  for (std::size_t index = 0; index < width; ++index) {
    if (roles[index] == role) columns.push_back(index);
  }
  return columns;
}

// What was taken for a header may be a first row, so a cell that could be a token is not quoted.
std::optional<std::string_view> RowTable::name_of(std::size_t column) const {
  const bool has_name = !header.empty() && (header[column].size() < 8 ||
                                            header[column].find(' ') != std::string_view::npos ||
                                            (header[column].size() != rows.back()[column].size() &&
                                             std::ranges::none_of(header[column], is_digit)));
  return has_name ? std::optional(header[column]) : std::nullopt;
}

Text RowTable::describe(std::size_t column) const {
  return describe_column(column, name_of(column));
}

std::vector<std::size_t> RowTable::find(const std::string& wanted) const {
  const auto one = [&](std::string_view word) -> std::optional<std::size_t> {
    if (const auto index = column_index(std::string(word), width)) return index;
    return find_column_name(header, word);
  };
  if (const auto column = one(wanted)) return {*column};
  std::vector<std::size_t> columns;
  Cells words;
  split_row(wanted, ',', words);
  for (const std::string_view word : words) {
    const std::size_t dash = one(word) ? word.npos : word.find('-');
    const auto from = one(word.substr(0, dash));
    const auto to = dash == word.npos ? from : one(word.substr(dash + 1));
    if (!from || !to || *to < *from) return {};
    for (std::size_t column = *from; column <= *to; ++column) columns.push_back(column);
  }
  return columns;
}

void ask_for_column(const std::string& name, const std::vector<Text>& candidates) {
  throw Error(
      say("{} has several columns that could be tested: {}. Choose with --column NAME, "
          "--column N or, for a draw in several columns, --column FIRST-LAST.",
          disclosed(name), list_choices(candidates, "; ")));
}

}  // namespace rngaudit::input
