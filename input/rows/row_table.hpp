#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "input/rows/records.hpp"
#include "support/text.hpp"

namespace rngaudit::input {

using Cells = std::vector<std::string_view>;

// As split_cells, but a whole line is taken as it stands, and kEachCharacter is a delimiter too.
inline constexpr char kEachCharacter = '\1';
void split_row(std::string_view text, char delimiter, Cells& cells);

// "12", "-3", "07" and "12.0".
std::optional<std::int64_t> whole_number(std::string_view cell);

// The first records of a text, cut into cells, and what each column seems to hold.
struct RowTable {
  enum class Role {
    kConstant,
    kIndex,    // A row number, a date or a time.
    kNumbers,  // Perhaps each with one label around it, as in a log.
    kText,
  };

  Framing framing = Framing::kLines;
  char delimiter = ',';
  std::size_t width = 0;             // The usual number of cells.
  std::vector<Record> headings;      // What precedes the body.
  Cells header;                      // A name for each column, or none.
  Record first;                      // Of the body.
  std::vector<Cells> rows;           // Those of the body that have the usual width.
  std::vector<std::uint64_t> lines;  // Of each of those.
  std::size_t other_rows = 0;
  std::vector<Role> roles;

  Cells column(std::size_t index) const;
  std::vector<std::size_t> columns_with(Role role) const;

  std::optional<std::string_view> name_of(std::size_t column) const;
  Text describe(std::size_t column) const;  // "2 ('Numbers')".

  // The columns that --column names: "3", "Numbers", "2-6" or "a,b,c". Empty if it names none.
  std::vector<std::size_t> find(const std::string& wanted) const;
};

// The delimiters that cut nearly all records into equally many cells, the likeliest first.
std::vector<char> delimiters_of(std::span<const Record> records);

// Requires at least one record. The table has at least one row.
RowTable make_row_table(std::span<const Record> records, Framing framing, char delimiter);

std::size_t count_distinct(Cells cells);

// Anything that the readers of numbers might take: 12, -1.5e3, 0x1f, 1,234, or 16 digits of hex.
bool is_numeral(std::string_view cell);

// 2024-01-31, 31/1/24, 12:00 and the like, also within a longer text.
bool is_date_or_time(std::string_view cell);

// Throws Error, which lists the `candidates` and asks for --column.
[[noreturn]] void ask_for_column(const std::string& name, const std::vector<Text>& candidates);

}  // namespace rngaudit::input
