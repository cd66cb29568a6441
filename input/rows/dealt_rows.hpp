#pragma once

#include <optional>

#include "input/rows/dealt_items.hpp"

namespace rngaudit::input {

// Shuffles and draws are rows in which no item comes twice. Absent if these columns hold neither.
// Throws Error if they do and cannot be read.
std::optional<RowLayout> read_as_dealt(const RowTable& table, const DealtColumns& where,
                                       const RowRequest& request);

}  // namespace rngaudit::input
