#include "input/text/table_sample.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace rngaudit::input {
namespace {

SampleRow cut_row(const Line& line, char delimiter, NumberStyle style) {
  SampleRow row{line};
  split_cells(line.text, delimiter, style, row.cells);
  for (const std::string_view cell : row.cells) {
    const auto number = parse_cell(cell, style);
    row.values.push_back(number ? std::optional(engines::to_double(*number)) : std::nullopt);
  }
  return row;
}

// From the later half of the rows with numbers, where headings cannot mislead.
void measure_columns(const std::vector<SampleRow>& rows, TableSample& table) {
  std::vector<const SampleRow*> usual;
  for (const SampleRow& row : rows) {
    if (row.count_numbers() > 0) usual.push_back(&row);
  }
  const bool enough_for_labels = usual.size() >= 3;
  usual.erase(usual.begin(), usual.begin() + std::ssize(usual) / 2);
  std::map<std::size_t, std::size_t> widths;
  for (const SampleRow* row : usual) ++widths[row->cells.size()];
  std::size_t commonest = 0;
  for (const auto& [width, count] : widths) {
    if (count < commonest) continue;
    commonest = count;
    table.width = width;
  }
  for (std::size_t column = 0; column < table.width; ++column) {
    const std::size_t texts =
        std::ranges::count_if(usual, [&](const SampleRow* row) { return row->has_text(column); });
    table.is_label.push_back(enough_for_labels && 2 * texts > usual.size());
  }
}

bool is_sound_row(const SampleRow& row, const TableSample& table) {
  for (std::size_t column = 0; column < row.cells.size(); ++column) {
    const bool is_label = column < table.width && table.is_label[column];
    if (row.has_text(column) && !is_label) return false;
    // "Seed,42" above rows that start with a date and go on to several numbers.
    if (is_label && row.cells.size() < table.width) return false;
  }
  return row.count_numbers() > 0;
}

// A first row with a bad value must be reported, not skipped as a heading.
bool is_damaged_row(const SampleRow& row, const TableSample& table) {
  const bool usual_width = row.cells.size() == table.width;
  if (row.count_numbers() > row.count_texts() && (row.has_number(0) || usual_width)) return true;
  if (!usual_width) return false;
  if (std::ranges::any_of(row.cells, is_missing_value)) return true;
  if (table.width > 1) return table.width == 2 && row.has_number(0);
  const std::string_view cell = row.cells[0];
  const auto is_stray = [](char letter) { return !is_digit(letter) && letter != '.'; };
  if (is_digit(cell[0])) return std::ranges::count_if(cell, is_stray) <= 1;
  // A typographic minus, or a full-width digit.
  return cell.starts_with("\u2212") || (cell >= "\uff10" && cell < "\uff1a");
}

// "about 0.5" between a column's name and its values is one of them.
bool is_annotated_value(const SampleRow& row, const SampleRow& above, const TableSample& table) {
  return table.width == 1 && row.cells.size() == 2 && row.count_numbers() == 1 &&
         above.cells.size() == 1 && above.line.number + 1 == row.line.number &&
         row.line.text.find_first_of(":=,") == std::string_view::npos;
}

// The rows between a header and the first sound row are data, if each has a number: the bad cell
// may be in a column that is not tested. Without a header, the row numbers must show it.
std::size_t count_spoilt_rows(std::span<const SampleRow> above, const SampleRow& first_sound,
                              const TableSample& table, char delimiter) {
  const auto spans_table = [&](const SampleRow& row) {
    // Empty cells at the end of a row were dropped.
    const std::size_t cells = std::ranges::count(row.line.text, delimiter) + 1;
    return row.cells.size() == table.width ||
           (delimiter != kBlankRuns && cells == table.width && row.has_number(0));
  };
  std::size_t count = 0;
  while (table.width > 1 && count < above.size()) {
    const SampleRow& row = above[above.size() - 1 - count];
    if (!spans_table(row)) break;
    // A title can have as many words as there are columns.
    if (row.count_numbers() == 0)
      return delimiter == kBlankRuns && row.line.number + count + 1 != first_sound.line.number
                 ? 0
                 : count;
    if (row.cells[0].empty() && count + 1 == above.size()) break;
    ++count;
  }
  return count > 0 && first_sound.values[0] == static_cast<double>(count + 1) ? count : 0;
}

// Columns at the end that are mostly empty, such as remarks, show in the header.
void widen_to_header(TableSample& table, char delimiter) {
  if (table.headings.empty() || table.body.empty() || delimiter == kBlankRuns) return;
  const SampleRow& header = table.headings.back();
  const std::size_t cells = std::ranges::count(table.body[0].line.text, delimiter) + 1;
  if (header.cells.size() != cells || cells <= table.width) return;
  table.width = cells;
  table.is_label.resize(cells, false);
}

bool counts_from_zero(std::span<const std::string_view> cells) {
  for (std::size_t column = 0; column < cells.size(); ++column) {
    if (cells[column] != std::to_string(column)) return false;
  }
  return !cells.empty();
}

// pandas names columns 0, 1, ... and leaves the cell above its index empty.
bool is_numbered_header(const SampleRow& row) {
  return row.cells[0].empty() && counts_from_zero(std::span(row.cells).subspan(1));
}

// Reals of 7 digits or more are whole less than once in a million. Quasi-random points may start
// at 0, but their next is short, such as 0.5.
bool are_fine_reals(std::span<const SampleRow> rows) {
  constexpr std::size_t kFewestRows = 8;
  const auto is_fine = [](const SampleRow& row) {
    return row.has_number(0) && *row.values[0] != std::floor(*row.values[0]) &&
           std::ranges::count_if(row.cells[0], is_digit) > 7;
  };
  return rows.size() >= kFewestRows && is_fine(rows[0]) &&
         2 * std::ranges::count_if(rows, is_fine) > std::ssize(rows);
}

}  // namespace

std::size_t SampleRow::count_numbers() const {
  return std::ranges::count_if(values, [](const auto& value) { return value.has_value(); });
}

std::size_t SampleRow::count_texts() const {
  return cells.size() - count_numbers() - std::ranges::count(cells, std::string_view());
}

bool SampleRow::may_be_column_numbers() const { return counts_from_zero(cells); }

TableSample sample_table(std::span<const Line> lines, char delimiter, NumberStyle style,
                         bool has_column_zero) {
  std::vector<SampleRow> rows;
  for (const Line& line : lines) {
    SampleRow row = cut_row(line, delimiter, style);
    if (!row.cells.empty()) rows.push_back(std::move(row));
  }
  TableSample table;
  measure_columns(rows, table);
  auto start = std::ranges::find_if(rows, [&](const SampleRow& row) {
    return is_sound_row(row, table) && !is_numbered_header(row);
  });
  while (start != rows.begin() && table.width > 0 && !is_numbered_header(start[-1]) &&
         (is_damaged_row(start[-1], table) ||
          (start - rows.begin() == 2 && is_annotated_value(rows[1], rows[0], table)))) {
    --start;
  }
  if (start != rows.end())
    start -= static_cast<std::ptrdiff_t>(
        count_spoilt_rows({rows.begin(), start}, *start, table, delimiter));
  if (start == rows.begin() && rows.size() > 1 && rows[0].may_be_column_numbers() &&
      rows[0].cells.size() == table.width &&
      (has_column_zero || are_fine_reals(std::span(rows).subspan(1)))) {
    ++start;
  }
  table.body.assign(std::make_move_iterator(start), std::make_move_iterator(rows.end()));
  rows.erase(start, rows.end());
  table.headings = std::move(rows);
  widen_to_header(table, delimiter);
  return table;
}

}  // namespace rngaudit::input
