// Which columns of a table, or which of its cells, hold shuffles or draws.

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "input/rows/dealt_rows.hpp"
#include "support/error.hpp"
#include "support/units.hpp"

namespace rngaudit::input {
namespace {

// The longest run of the columns that rises in every row, as the places of its first and last.
std::pair<std::size_t, std::size_t> rising_run(const RowTable& table,
                                               const std::vector<std::size_t>& columns) {
  constexpr std::size_t kFewestRows = 16;
  std::pair<std::size_t, std::size_t> longest;
  std::size_t start = 0;
  for (std::size_t at = 1; at < columns.size() && table.rows.size() >= kFewestRows; ++at) {
    const std::size_t rises = std::ranges::count_if(table.rows, [&](const Cells& row) {
      const auto before = whole_number(row[columns[at - 1]]);
      return before && before < whole_number(row[columns[at]]);
    });
    if (!are_few(table.rows.size() - rises, table.rows.size())) start = at;
    if (at - start > longest.second - longest.first) longest = {start, at};
  }
  return longest;
}

// A constant column is an item that never moves if it fits among the others, and else a label.
bool may_be_item(const RowTable& table, std::size_t column,
                 const std::vector<std::size_t>& varying) {
  const std::string_view cell = table.rows[0][column];
  if (cell.empty() || is_among(cell.back(), ":=")) return false;
  if (varying.empty()) return true;
  const auto number = whole_number(cell);
  if (number.has_value() != whole_number(table.rows[0][varying[0]]).has_value()) return false;
  std::int64_t least = INT64_MAX, most = INT64_MIN;
  for (const Cells& row : table.rows) {
    for (const std::size_t other : varying) {
      if (row[other] == cell) return false;
      const std::int64_t value = whole_number(row[other]).value_or(0);
      least = std::min(least, value), most = std::max(most, value);
    }
  }
  const auto reach = static_cast<std::int64_t>(table.width - varying.size());
  return !number || (least - reach <= *number && *number <= most + reach);
}

// What stands before a row's number or its time is a label too.
std::vector<std::size_t> columns_of_items(const RowTable& table) {
  std::vector<std::size_t> varying = table.columns_with(RowTable::Role::kNumbers);
  const std::vector<std::size_t> texts = table.columns_with(RowTable::Role::kText);
  // Some cards look like numbers.
  if (varying.size() < 2 * texts.size()) varying.insert(varying.end(), texts.begin(), texts.end());
  if (varying.empty() && std::ranges::any_of(table.rows[0], is_missing_value)) return {};
  std::vector<std::size_t> columns = varying;
  const std::vector<std::size_t> indices = table.columns_with(RowTable::Role::kIndex);
  for (const std::size_t column : table.columns_with(RowTable::Role::kConstant)) {
    const bool leads = !indices.empty() && column < indices[0];
    if (!leads && may_be_item(table, column, varying)) columns.push_back(column);
  }
  std::ranges::sort(columns);
  return columns;
}

std::optional<RowLayout> find_in_cell(const RowTable& table, std::size_t column,
                                      const RowRequest& request) {
  const std::string_view cell = table.rows.back()[column];
  if (is_date_or_time(cell) || cell.empty()) return {};
  for (const char delimiter : {',', ';', '|', kBlankRuns, '-'}) {
    if (cell.find(delimiter) == cell.npos) continue;
    // A price, a message or a UUID is no list.
    Cells items;
    split_row(cell, delimiter, items);
    const bool are_numbers =
        std::ranges::all_of(items, [](auto item) { return whole_number(item).has_value(); });
    const bool is_constant = table.roles[column] == RowTable::Role::kConstant;
    if (!request.kind && (items.size() < 3 || (!are_numbers && (is_constant || delimiter == '-'))))
      return {};
    auto whole = read_as_dealt(table, {{column}, delimiter}, request);
    if (whole && (whole->shape.is_sorted || whole->shape.kind == engines::Kind::kShuffles))
      return whole;
    for (std::size_t bonus = 1; are_numbers && bonus <= 2 && bonus + 3 <= items.size(); ++bonus) {
      auto part = read_as_dealt(table, {{column}, delimiter, bonus}, request);
      if (part && part->shape.is_sorted) return part;
    }
    return whole;
  }
  // Letters that are run together must be a whole shuffle: anything else is a token.
  if (table.roles[column] == RowTable::Role::kConstant || cell.size() < 3) return {};
  if (count_distinct({table.rows[0][column], cell}) == 2 &&
      !std::ranges::is_permutation(table.rows[0][column], cell) &&
      request.kind != engines::Kind::kDraws) {
    return {};
  }
  auto layout = read_as_dealt(table, {{column}, kEachCharacter}, request);
  if (layout && !request.kind && layout->shape.kind != engines::Kind::kShuffles) return {};
  return layout;
}

std::optional<RowLayout> find_in_columns(const RowTable& table,
                                         const std::vector<std::size_t>& columns,
                                         const RowRequest& request) {
  auto layout = read_as_dealt(table, {columns}, request);
  if (layout && (layout->shape.is_sorted || layout->shape.kind == engines::Kind::kShuffles))
    return layout;
  // Sorted balls with a bonus ball after them are neither one draw nor one stream of values.
  const auto [first, last] = rising_run(table, columns);
  if (last - first < 2) return layout;
  if (last - first + 1 == columns.size()) {
    if (!item_set_of(items_in(table, {columns}), request) && table.header.empty()) {
      throw Error(disclosed(fmt::format(
          "{} holds sorted draws from more than the limit of {} items. Print them in the order in "
          "which they were drawn; they are then tested as values.",
          request.name, format_count(engines::kMostItems))));
    }
    return layout;
  }
  std::vector<Text> candidates = {
      disclosed(fmt::format("a draw in {}-{}", columns[first] + 1, columns[last] + 1))};
  for (std::size_t at = 0; at < columns.size(); ++at) {
    if (at < first || at > last) candidates.push_back(table.describe(columns[at]));
  }
  const std::vector<std::size_t> run(&columns[first], &columns[last] + 1);
  if (!read_as_dealt(table, {run}, request)) return layout;
  ask_for_column(request.name, candidates);
}

}  // namespace

std::optional<RowLayout> find_shuffles_or_draws(const RowTable& table, const RowRequest& request) {
  if (!are_few(table.other_rows, table.rows.size()) && !request.kind) return {};
  if (request.column && request.column != "all") {
    const std::vector<std::size_t> columns = table.find(*request.column);
    if (columns.empty()) return {};
    if (columns.size() == 1) return find_in_cell(table, columns[0], request);
    return find_in_columns(table, columns, request);
  }
  const std::vector<std::size_t> columns = columns_of_items(table);
  std::optional<RowLayout> layout;
  if (columns.size() > 1) layout = find_in_columns(table, columns, request);
  constexpr std::size_t kMostColumnsOfLists = 64;
  if (layout || table.width > kMostColumnsOfLists) return layout;

  std::vector<Text> candidates;
  for (std::size_t column = 0; column < table.width; ++column) {
    auto list = find_in_cell(table, column, request);
    if (list || table.roles[column] == RowTable::Role::kNumbers)
      candidates.push_back(table.describe(column));
    if (list) layout = std::move(list);
  }
  if (layout && candidates.size() > 1) ask_for_column(request.name, candidates);
  return layout;
}

}  // namespace rngaudit::input
