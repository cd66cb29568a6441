#include "input/text/table_layout.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engines/note_kinds.hpp"
#include "input/text/column_chooser.hpp"
#include "input/text/column_names.hpp"
#include "input/text/punctuation.hpp"
#include "input/text/radix.hpp"
#include "input/text/table_sample.hpp"
#include "support/error.hpp"

namespace rngaudit::input {
namespace {

// Drops "x = " or "array(" from before a bracketed list.
std::vector<Line> without_code_prefix(std::span<const Line> lines) {
  std::vector<std::string_view> cells;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const std::string_view text = lines[i].text;
    if (!is_letter(trimmed(text)[0])) break;
    const std::size_t bracket = text.find_first_of("[({", std::min(text.find('='), text.find('(')));
    if (bracket == text.npos) continue;
    split_cells(text.substr(bracket), kAnySeparator, {}, cells);
    const auto is_number = [](std::string_view cell) {
      return parse_plain_cell(cell, {}).has_value();
    };
    if (cells.size() < 3 || !std::ranges::all_of(cells, is_number)) continue;
    std::vector<Line> rest(lines.begin() + std::ptrdiff_t(i), lines.end());
    rest[0].text.remove_prefix(bracket);
    return rest;
  }
  return {lines.begin(), lines.end()};
}

bool has_thousands_marks(const TableSample& table, NumberStyle style) {
  return std::ranges::any_of(table.body, [&](const SampleRow& row) {
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      if (row.values[column] && !parse_plain_cell(row.cells[column], style)) return true;
    }
    return false;
  });
}

// Whether the lines hold nothing but numbers once every separator counts: "1: 4, 8, 15".
bool is_mixed_list(const TableSample& strict, const TableSample& loose) {
  const auto has_labels = [](const TableSample& table) {
    return table.body.empty() || std::ranges::count(table.is_label, true) > 0;
  };
  if (has_labels(loose)) return false;
  // Times of day are labels, though their parts are numbers.
  return strict.body.empty() ||
         (has_labels(strict) && loose.width > 1 &&
          std::ranges::none_of(strict.body.back().cells, [](auto cell) {
            return cell.find(':') != cell.npos && cell.find(": ") == cell.npos;
          }));
}

// Among integers this cannot be told from a header, since many generators do start with 0.
bool starts_with_lone_zero(const TableSample& table) {
  const auto is_zero = [](const SampleRow& row) { return row.values[0] == 0.0; };
  return table.headings.empty() && table.body[0].may_be_column_numbers() &&
         std::ranges::count_if(table.body, is_zero) == 1;
}

}  // namespace

TableLayout detect_table_layout(std::span<const Line> all_lines, const InputRequest& request,
                                const std::string& name) {
  const std::vector<Line> lines = without_code_prefix(all_lines);
  const Punctuation punctuation = detect_punctuation(lines, request, name);
  const bool guesses_radix = !request.format || request.format->name == "csv";
  const int radix = !guesses_radix                             ? request.format->radix
                    : is_hexadecimal_table(lines, punctuation) ? 16
                                                               : 10;
  TableLayout layout{.style = {punctuation.point, radix}, .delimiter = punctuation.delimiter};
  TableSample table =
      sample_table(lines, layout.delimiter, layout.style, request.options.column == "0");
  if (table.body.empty() || std::ranges::count(table.is_label, true) > 0) {
    if (TableSample loose = sample_table(lines, kAnySeparator, layout.style);
        table.headings.size() >= loose.headings.size() && is_mixed_list(table, loose)) {
      table = std::move(loose);
      layout.delimiter = kAnySeparator;
    }
  }
  if (table.body.empty()) {
    const std::string_view first = trimmed(lines[0].text);
    throw Error({name, FaultPlace::Unit::kLine, lines[0].number},
                say("{} is not a number, and no line of numbers follows. Name the format with "
                    "--format; 'raw' tests the bytes themselves.",
                    quoted_text(first)),
                first);
  }
  const ColumnChooser chooser(table, layout.delimiter, name);
  layout.column = chooser.choose(request.options.column, has_thousands_marks(table, layout.style));
  layout.index_column = chooser.index_column();
  layout.width = table.width;
  if (guesses_radix)
    layout.style.radix = radix_of_values(table, radix, layout.column, layout.index_column, request);
  // Lines of brackets alone are not rows, but a list must count them.
  layout.start = table.headings.empty() && !layout.column ? lines[0] : table.body[0].line;

  if (!table.headings.empty()) {
    layout.notes.push_back(headings_note(table.headings[0].line, table.headings.back().line));
  }
  if (!layout.index_column && starts_with_lone_zero(table)) {
    layout.notes.emplace_back(notes::kLeadingZero);
  }
  if (layout.column && table.width > 1) {
    layout.notes.push_back(column_note(*layout.column, chooser.name_of(*layout.column)));
  } else if (layout.index_column) {
    layout.notes.emplace_back(notes::kLineCounter);
  }
  if (guesses_radix && layout.style.radix < 10) {
    layout.notes.push_back({notes::kInferredBase, {{"base", disclosed(layout.style.radix)}}});
  }
  if (layout.style.point == ',') layout.notes.emplace_back(notes::kDecimalComma);
  if (layout.delimiter == kWholeLine) {
    layout.notes.emplace_back(notes::kThousands);
  }
  return layout;
}

}  // namespace rngaudit::input
