#include "input/text/radix.hpp"

#include <algorithm>
#include <set>

#include "input/text/symbol_layout.hpp"

namespace rngaudit::input {
namespace {

using Cells = std::vector<std::string_view>;

Cells cells_of_column(const TableSample& table, std::size_t column) {
  Cells cells;
  for (const SampleRow& row : table.body) {
    if (column < row.cells.size() && !row.cells[column].empty()) cells.push_back(row.cells[column]);
  }
  return cells;
}

bool has_any_digit(std::string_view cell) { return std::ranges::any_of(cell, is_digit); }
bool is_hex_cell(std::string_view cell) {
  return parse_plain_cell(cell, {.radix = 16}).has_value();
}
bool needs_hex(std::string_view cell) { return !parse_plain_cell(cell, {}) && is_hex_cell(cell); }

// One or two cells with letters are typing errors.
bool are_hex_cells(const Cells& cells) {
  const std::size_t lettered = std::ranges::count_if(cells, needs_hex);
  const std::size_t strays = cells.size() - std::ranges::count_if(cells, is_hex_cell);
  return lettered >= 3 && 50 * lettered >= cells.size() && 16 * strays <= cells.size() &&
         std::ranges::any_of(cells, has_any_digit) &&
         std::ranges::count(cells, cells[0]) < std::ssize(cells);
}

bool is_decimal_data(const Cells& cells, char point) {
  std::vector<double> values;
  for (const std::string_view cell : cells) {
    if (const auto number = parse_cell(cell, {.point = point}))
      values.push_back(engines::to_double(*number));
  }
  return 2 * values.size() > cells.size() && !is_index_column(values, true);
}

bool fit_declared_range(const Cells& cells, const std::optional<engines::Domain>& domain) {
  return domain && std::ranges::all_of(cells, [&](std::string_view cell) {
           const auto number = parse_plain_cell(cell, {});
           const auto whole = number ? engines::to_integer(*number) : std::nullopt;
           return whole && *whole <= domain->low + domain->max;
         });
}

// No decimal source of many different values does without the digits 8 and 9.
int radix_by_digits(const Cells& cells) {
  std::array<std::size_t, 10> later_digits{};  // A first digit shows only the range.
  char greatest = '0';
  for (std::string_view cell : cells) {
    if (cell.size() > 1 && cell[0] == '-') cell.remove_prefix(1);
    if (!std::ranges::all_of(cell, is_digit)) return 10;
    greatest = std::max(greatest, std::ranges::max(cell));
    if (greatest > '7') return 10;
    for (const char digit : cell.substr(1)) ++later_digits[digit - '0'];
  }
  const std::size_t distinct = std::set(cells.begin(), cells.end()).size();
  if (greatest == '1') return distinct >= 4 && cells.size() >= 16 ? 2 : 10;
  return distinct >= 20 && std::ranges::min(std::span(later_digits).first(8)) >= 10 ? 8 : 10;
}

}  // namespace

bool is_hexadecimal_table(std::span<const Line> lines, const Punctuation& punctuation) {
  const auto has_letters = [](const Line& line) {
    return line.text.find_first_of("abcdefABCDEF") != line.text.npos;
  };
  if (std::ranges::none_of(lines.subspan(lines.size() > 2 ? 1 : 0), has_letters)) return false;
  const bool looks_so = looks_hexadecimal(lines);
  const TableSample table = sample_table(lines, punctuation.delimiter, {punctuation.point, 16});
  bool has_hex = false;
  bool has_decimal = false;
  bool has_words = false;
  for (std::size_t column = 0; table.body.size() > 1 && column < table.width; ++column) {
    const Cells cells = cells_of_column(table, column);
    if (are_hex_cells(cells)) {
      has_hex = true;
    } else if (std::ranges::none_of(cells, has_any_digit)) {
      has_words = true;
    } else {
      has_decimal = has_decimal || is_decimal_data(cells, punctuation.point);
    }
  }
  return has_hex ? looks_so || !has_decimal
                 : looks_so && !(has_words && table.width > 1 && table.width <= table.body.size());
}

int radix_of_values(const TableSample& table, int radix, std::optional<std::size_t> column,
                    std::optional<std::size_t> counter, const InputRequest& request) {
  Cells cells;
  for (std::size_t each = 0; each < table.width; ++each) {
    if (column ? each != column : each == counter) continue;
    const Cells more = cells_of_column(table, each);
    cells.insert(cells.end(), more.begin(), more.end());
  }
  if (column && table.width > 1) {
    if (are_hex_cells(cells)) return 16;
    if (cells.size() >= 16 && std::ranges::none_of(cells, needs_hex)) radix = 10;
  }
  if (radix != 10 || request.wants_numbers || request.wants_reals) return radix;
  radix = radix_by_digits(cells);
  return radix != 10 && fit_declared_range(cells, request.domain) ? 10 : radix;
}

}  // namespace rngaudit::input
