#pragma once

#include <array>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engines/rows/row_source.hpp"
#include "input/request/input_request.hpp"
#include "input/rows/item_set.hpp"
#include "input/rows/row_table.hpp"
#include "input/rows/token_number.hpp"
#include "input/text/cells.hpp"
#include "support/note.hpp"

namespace rngaudit::input {

// A battery gives no verdict on fewer.
inline constexpr std::size_t kFewestValues = 20;

// What a token has at each of its positions.
struct TokenPattern {
  struct Position {
    std::string fixed;                    // The one character that stands here, if there is one.
    std::optional<std::size_t> alphabet;  // Absent where it is fixed, or is not tested.
  };
  struct Alphabet {
    std::array<engines::Item, 128> ascii;  // kNoItem for a character that it lacks.
    std::map<std::string, engines::Item, std::less<>> others;
  };

  std::vector<Position> positions;
  std::vector<Alphabet> alphabets;
  std::size_t shortest = 0;
};

// Where the rows of a text are, and how their items are written.
struct RowLayout {
  engines::RowShape shape;
  Framing framing = Framing::kLines;
  Record first;
  std::string header;  // A record that is skipped if it comes again.
  char delimiter = kWholeLine;
  std::size_t cells = 1;             // In a record.
  std::vector<std::size_t> columns;  // The cells that are tested.
  char item_delimiter = kWholeLine;  // Within each of those.
  std::size_t bonus_items = 0;       // At the end of such a cell, and not tested.
  ItemSet items;
  TokenPattern pattern;
  std::optional<TokenNumber> number;  // It takes the place of the pattern.
  std::string format;  // If the rows are also values in one of the formats, its name.
  std::vector<Note> notes;
  bool may_be_tokens = false;  // They are read as symbols, but are spelt like keys.
};

// What the user has said of the rows.
struct RowRequest {
  const std::string& name;  // Of the input, for messages.
  std::optional<engines::Kind> kind;
  std::optional<engines::Domain> range;
  std::optional<std::string> column;
  bool is_whole = false;      // The sample is all of the input.
  bool ends_as_dump = false;  // See ends_as_wrapped_dump.

  bool allows(engines::Kind other) const { return kind.value_or(other) == other; }
};

// A layout for these columns of the table, with the notes that say so. Its shape is left open.
RowLayout layout_of(const RowTable& table, std::vector<std::size_t> columns);

// Each finds its kind in a table, or in one column of it. It returns nothing if the rows are not of
// that kind, and throws Error if they are and cannot be read, or if the user must choose.
std::optional<RowLayout> find_counts(const RowTable& table, const RowRequest& request);
std::optional<RowLayout> find_shuffles_or_draws(const RowTable& table, const RowRequest& request);
std::optional<RowLayout> find_tokens(const RowTable& table, std::size_t column,
                                     const RowRequest& request);
std::optional<RowLayout> find_symbols(const RowTable& table, std::size_t column,
                                      const RowRequest& request);

// `reader` stands at the start of the sample that the layout was found in.
std::unique_ptr<engines::RowReader> read_rows(engines::ByteReader reader, RowLayout layout,
                                              bool is_short);

}  // namespace rngaudit::input
