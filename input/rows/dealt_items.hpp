#pragma once

#include <optional>
#include <vector>

#include "input/rows/row_layout.hpp"

// Which items a sample of shuffles or draws holds.
namespace rngaudit::input {

using DealtRows = std::vector<std::vector<engines::Item>>;

// Columns that may hold a row's items: one in each, or all in one.
struct DealtColumns {
  std::vector<std::size_t> columns;
  char item_delimiter = kWholeLine;
  std::size_t bonus_items = 0;  // At the end of the cell, and no part of the draw.
};

// A damaged row or two do not change the kind: they are errors, to be shown with their lines.
inline bool are_few(std::size_t damaged, std::size_t rows) { return damaged <= (rows + 30) / 50; }

std::vector<Cells> items_in(const RowTable& table, const DealtColumns& where);

// All the items, less one or two that come once where the others come often. Those are errors, to
// be shown with their lines.
Cells usual_items(const std::vector<Cells>& rows);

// Whether half of a span of numbers never come, as when they are codes such as 10, 20 and 30.
bool leave_wide_gaps(const Cells& all, std::size_t span);

// Absent when there are too many.
std::optional<ItemSet> item_set_of(const std::vector<Cells>& rows, const RowRequest& request);

// The rows that have `width` different items.
DealtRows sound_rows(const std::vector<Cells>& rows, std::size_t width, ItemSet& items);

}  // namespace rngaudit::input
