#pragma once

#include <optional>
#include <span>
#include <vector>

#include "input/text/cells.hpp"
#include "input/text/lines.hpp"

namespace rngaudit::input {

struct SampleRow {
  Line line;
  std::vector<std::string_view> cells;
  std::vector<std::optional<double>> values;  // One for each cell.

  bool has_number(std::size_t column) const { return column < values.size() && values[column]; }
  bool has_text(std::size_t column) const {
    return column < cells.size() && !cells[column].empty() && !values[column];
  }
  std::size_t count_numbers() const;
  std::size_t count_texts() const;
  // "0" or "0,1,2": the header that pandas writes for columns without names.
  bool may_be_column_numbers() const;
};

// The first lines of a text, cut into cells, with the headings set apart from the values.
struct TableSample {
  std::vector<SampleRow> headings;  // Titles, export details, names and units.
  std::vector<SampleRow> body;      // Empty if no line has a number.
  std::size_t width = 0;            // The usual number of cells.
  std::vector<bool> is_label;       // For each column: it holds text, such as names or dates.
};

// `has_column_zero`: the user has named a column "0", so a first row of column numbers is a header.
TableSample sample_table(std::span<const Line> lines, char delimiter, NumberStyle style,
                         bool has_column_zero = false);

}  // namespace rngaudit::input
