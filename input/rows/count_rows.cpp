// Counts: a table of outcomes, and how often each came.

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "engines/note_kinds.hpp"
#include "input/rows/row_layout.hpp"
#include "support/error.hpp"
#include "support/units.hpp"

namespace rngaudit::input {
namespace {

bool is_one_of(std::string_view cell, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [&](auto word) { return equal_ignoring_case(cell, word); });
}

std::optional<std::size_t> column_named(const RowTable& table,
                                        std::initializer_list<std::string_view> words) {
  for (std::size_t column = 0; column < table.header.size(); ++column) {
    if (is_one_of(table.header[column], words)) return column;
  }
  return {};
}

std::optional<std::int64_t> count_in(std::string_view cell) {
  std::string digits(cell);
  std::erase_if(digits, [](char letter) { return letter == ',' || letter == '_'; });
  const auto count = whole_number(digits);
  return count >= 0 ? count : std::nullopt;
}

bool holds_counts(const RowTable& table, std::size_t column) {
  return std::ranges::all_of(table.rows,
                             [&](auto& row) { return count_in(row[column]).has_value(); });
}

bool counts_the_rows(const RowTable& table, std::size_t column) {
  const std::int64_t first = count_in(table.rows[0][column]).value_or(2);
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    if (count_in(table.rows[row][column]) != first + static_cast<std::int64_t>(row)) return false;
  }
  return first <= 1;
}

// `uniq -c` sets each count at the right of seven places. Its outcomes, or its counts, are sorted.
bool is_from_uniq(const RowTable& table) {
  const std::string_view count = table.rows[0][0];
  const auto is_sorted_by = [&](const auto& key, const auto& order) {
    return std::ranges::is_sorted(table.rows, order, key);
  };
  const auto count_of_row = [](const Cells& row) { return whole_number(row[0]); };
  const bool is_sorted =
      is_sorted_by([](const Cells& row) { return row[1]; }, std::less()) ||
      is_sorted_by([](const Cells& row) { return whole_number(row[1]); }, std::less()) ||
      is_sorted_by(count_of_row, std::greater());
  return table.delimiter == kBlankRuns && table.header.empty() && is_sorted &&
         table.first.indent > 0 && table.first.indent + count.size() == 7 &&
         table.first.text.substr(count.size(), 2) != "  " && !counts_the_rows(table, 0);
}

// The column of counts, if the table plainly has one.
std::optional<std::size_t> plain_count_column(const RowTable& table) {
  auto column = column_named(table, {"count", "counts", "frequency", "freq", "observed",
                                     "occurrences", "tally", "times", "hits"});
  // So few numbers could not be tested as values.
  const bool are_too_few = table.rows.size() < kFewestValues;
  if (!column && are_too_few) column = column_named(table, {"n", "number", "total"});
  // A counter of particles, read once a second, gives values.
  const bool names_time = column_named(table, {"i", "id", "index", "row", "t", "time", "second",
                                               "minute", "trial", "sample", "seq"})
                              .has_value();
  const bool names_outcomes =
      column_named(
          table, {"outcome", "value", "face", "side", "number", "ball", "card", "item", "symbol",
                  "digit", "byte", "result", "bin", "bucket", "cell", "category", "key", "k", "x"})
          .has_value();
  if (column && (names_time || (!are_too_few && !names_outcomes && counts_the_rows(table, 0))))
    return {};
  if (!column && table.width == 2 && is_from_uniq(table)) column = 0;
  const auto is_word = [](const Cells& row) { return std::ranges::none_of(row[0], is_digit); };
  if (!column && table.width == 2 && table.header.empty() && are_too_few &&
      std::ranges::all_of(table.rows, is_word)) {
    column = 1;
  }
  if (column && counts_the_rows(table, *column)) return {};
  return column;
}

std::optional<std::size_t> count_column(const RowTable& table, const RowRequest& request) {
  if (request.column) {
    const std::vector<std::size_t> columns = table.find(*request.column);
    if (!request.kind || columns.size() != 1) return {};
    return columns[0];
  }
  if (const auto column = plain_count_column(table); column || !request.kind) return column;
  std::vector<std::size_t> columns;
  std::vector<Text> candidates;
  for (std::size_t column = 0; column < table.width; ++column) {
    const bool are_outcomes = column == 0 && table.width > 1 && holds_counts(table, 1);
    if (!holds_counts(table, column) || are_outcomes) continue;
    columns.push_back(column);
    candidates.push_back(table.describe(column));
  }
  if (columns.size() > 1) ask_for_column(request.name, candidates);
  return columns.empty() ? std::nullopt : std::optional(columns[0]);
}

double chance_in(const RowTable& table, std::size_t row, std::size_t column,
                 const RowRequest& request) {
  const std::string_view cell = trimmed(table.rows[row][column], "% ");
  const char* const end = cell.data() + cell.size();
  double chance = 0, divisor = 1;
  const char* at = std::from_chars(cell.data(), end, chance).ptr;
  if (at != end && *at == '/') at = std::from_chars(at + 1, end, divisor).ptr;
  if (at == end && chance / divisor > 0 && chance / divisor < 1e300) return chance / divisor;
  throw Error(
      {request.name, FaultPlace::Unit::kLine, table.lines[row]},
      quoted_text(table.rows[row][column]) + " is not a number above 0. Correct or remove the row.",
      table.rows[row][column]);
}

// An outcome that never came has no line in the output of most tools.
void add_missing_outcomes(engines::RowShape& shape, const RowRequest& request) {
  const engines::Domain& range = *request.range;
  if (range.max >= engines::kMostItems || range.max + 1 < shape.items() || !shape.chances.empty()) {
    throw Error(disclosed(
        fmt::format("--range does not suit the {} outcomes of {}. Correct it, or leave it out.",
                    format_count(shape.items()), request.name)));
  }
  std::vector<std::string>& names = shape.alphabets[0];
  std::vector<bool> is_listed(range.max + 1);
  for (const std::string& name : names) {
    const auto number = whole_number(name);
    if (number && static_cast<Uint128>(*number - range.low) <= range.max)
      is_listed[static_cast<std::size_t>(*number - range.low)] = true;
  }
  for (std::size_t offset = 0; names.size() <= range.max; ++offset) {
    if (is_listed[offset]) continue;
    names.push_back(shape.are_numbers ? fmt::to_string(range.low + offset) : "(never met)");
  }
  shape.counts.resize(names.size());
}

}  // namespace

std::optional<RowLayout> find_counts(const RowTable& table, const RowRequest& request) {
  const auto column = count_column(table, request);
  if (!column || table.rows.size() < 2 || (table.width < 2 && !request.kind)) return {};
  const auto expected =
      column_named(table, {"expected", "probability", "prob", "chance", "weight"});
  // pandas writes the rows' numbers first, under no name.
  std::size_t labels = table.width > 2 && !table.header.empty() && table.header[0].empty() ? 1 : 0;
  while (labels == column || labels == expected) ++labels;
  const bool has_labels = labels < table.width;
  if (!request.kind && (!has_labels || count_distinct(table.column(labels)) < table.rows.size() ||
                        is_date_or_time(table.rows[0][labels]) || !holds_counts(table, *column))) {
    return {};
  }
  if (!request.is_whole || table.other_rows > 0) {
    throw Error(disclosed(fmt::format(
        "{} holds counts, but {}. Correct it, or give --as values to test the numbers themselves.",
        request.name,
        request.is_whole ? "not every row has equally many cells" : "is over the limit of 1 MiB")));
  }
  RowLayout layout = layout_of(table, {*column});
  engines::RowShape& shape = layout.shape = {.kind = engines::Kind::kCounts, .alphabets = {{}}};
  double total = 0;
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    const Cells& cells = table.rows[row];
    const auto count = count_in(cells[*column]);
    if (!count) {
      throw Error({request.name, FaultPlace::Unit::kLine, table.lines[row]},
                  quoted_text(cells[*column]) + " is not a count. Give a whole number, 0 or more.",
                  cells[*column]);
    }
    const std::string_view label = has_labels ? trimmed(cells[labels], ":=") : "";
    const bool names_total =
        has_labels && (label.empty() || is_one_of(label.substr(label.rfind(' ') + 1),
                                                  {"total", "totals", "sum", "all"}));
    if (names_total && static_cast<double>(*count) == total) {
      layout.notes.push_back({notes::kTotal, {{"line", disclosed(table.lines[row])}}});
      continue;
    }
    total += static_cast<double>(*count);
    shape.alphabets[0].push_back(has_labels ? std::string(label) : std::to_string(row + 1));
    shape.counts.push_back(*count);
    if (expected) shape.chances.push_back(chance_in(table, row, *expected, request));
  }
  if (total > 0x1p53) {
    throw Error(
        disclosed(fmt::format("the counts of {} add up to more than the limit of 2^53. If they are "
                              "values, give --as values.",
                              request.name)));
  }
  shape.are_numbers =
      std::ranges::all_of(shape.names(), [](auto& name) { return whole_number(name).has_value(); });
  if (request.range) add_missing_outcomes(shape, request);
  shape.description = say("counts of {} {}", count_text(shape.items()),
                          expected ? "outcomes with stated chances" : "equally likely outcomes");
  return layout;
}

}  // namespace rngaudit::input
