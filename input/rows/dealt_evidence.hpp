#pragma once

#include "input/rows/dealt_items.hpp"

// What shows that rows are shuffles or draws, and not independent values. All need at least one
// row.
namespace rngaudit::input {

// Whether independent values would hardly give so many rows without a repeat, among `all_rows`.
bool avoid_repeats(const DealtRows& rows, std::size_t all_rows, std::size_t items);

// Whether the draws are sorted: by number, or in some other order that they keep to.
bool are_in_order(const DealtRows& rows);

// Whether the places of a row hold the same kind of thing, unlike the columns of a table.
bool share_their_items(const DealtRows& rows, const ItemSet& items);

}  // namespace rngaudit::input
