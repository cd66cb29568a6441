#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engines/bytes/byte_reader.hpp"

namespace rngaudit::input {

// Cells hold no more of a text than this, which is room for any number or name.
inline constexpr std::size_t kLongestCellBytes = 256;

// What the cells of a workbook's sheets refer to by number.
struct CellTables {
  std::string strings;                     // The shared ones, one after the other.
  std::vector<std::uint32_t> string_ends;  // Of as many as there was room for.
  std::vector<bool> is_date_style;
};

// A sheet's XML as text with a tab between cells, and one line for each row, even an empty one.
std::unique_ptr<engines::ByteStream> read_worksheet(engines::ByteReader xml,
                                                    std::shared_ptr<const CellTables> tables);

}  // namespace rngaudit::input
