#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "input/request/input_request.hpp"
#include "input/text/lines.hpp"
#include "input/text/parse_number.hpp"
#include "support/note.hpp"

namespace rngaudit::input {

// Where the values are in a text of numbers: in one column of a table, or all over it, as a list.
struct TableLayout {
  Line start;  // The values begin with this text.
  NumberStyle style;
  std::optional<std::size_t> index_column;  // Row numbers or times. In a list it can only be 0.
  std::optional<std::size_t> column;        // Absent for a list.
  char delimiter = ',';                     // These two are for a table.
  std::size_t width = 0;
  std::vector<Note> notes;
};

// Requires at least one line. Throws Error, naming the input `name`, if there are no numbers or the
// user must choose.
TableLayout detect_table_layout(std::span<const Line> lines, const InputRequest& request,
                                const std::string& name);

}  // namespace rngaudit::input
