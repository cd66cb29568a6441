// Symbols: one of a few words in each row.

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "engines/note_kinds.hpp"
#include "input/rows/row_layout.hpp"
#include "input/rows/token_words.hpp"
#include "support/error.hpp"
#include "support/phrases.hpp"
#include "support/units.hpp"

namespace rngaudit::input {
namespace {

// A typing error or a footer would be a symbol that comes far too seldom, and fail a sound source.
void refuse_stray_symbols(const RowTable& table, std::size_t column, ItemSet& items,
                          const RowRequest& request) {
  std::vector<std::size_t> counts(items.size());
  for (const Cells& row : table.rows) ++counts[items.find(row[column]).value_or(0)];
  std::vector<std::size_t> sorted = counts;
  std::ranges::sort(sorted);
  const std::size_t usual = sorted[sorted.size() / 2];
  constexpr std::size_t kFewestUsual = 16;
  for (std::size_t row = 0; row < table.rows.size() && usual >= kFewestUsual; ++row) {
    const std::string_view cell = table.rows[row][column];
    const std::size_t count = counts[items.find(cell).value_or(0)];
    if (4 * count > usual) continue;
    const auto is_twin = [&](const std::string& name) {
      return name != cell && equal_ignoring_case(name, cell);
    };
    const bool is_alone = count == 1 && std::ranges::count(counts, 1) <= 1 + std::ssize(counts) / 2;
    if (!is_alone && !cell.empty() && !is_missing_value(cell) &&
        (items.size() > 16 || std::ranges::none_of(items.names(), is_twin))) {
      continue;
    }
    throw Error({request.name, FaultPlace::Unit::kLine, table.lines[row]},
                say("{} comes only {}, and may be no symbol at all. Correct or remove it; if it is "
                    "one of {} symbols, state that with --range 1..{}.",
                    quoted_text(cell), disclosed(count == 1 ? "once" : count_of(count, "time")),
                    disclosed(items.size()), disclosed(items.size())),
                cell);
  }
}

// Long strings without blanks that do not read like a language, as a small pool of keys would be.
bool are_spelt_like_keys(Cells cells) {
  constexpr std::size_t kShortestKey = 10;
  const auto may_be_key = [](std::string_view cell) {
    return cell.size() >= kShortestKey && cell.find(' ') == cell.npos;
  };
  std::ranges::sort(cells);
  cells.erase(std::unique(cells.begin(), cells.end()), cells.end());
  if (2 * std::ranges::count_if(cells, may_be_key) <= std::ssize(cells)) return false;
  std::vector<std::size_t> positions(std::ranges::max(cells, {}, &std::string_view::size).size());
  std::iota(positions.begin(), positions.end(), 0);
  return log_odds_of_words(cells, positions).value_or(-1) < 0;
}

}  // namespace

std::optional<RowLayout> find_symbols(const RowTable& table, std::size_t column,
                                      const RowRequest& request) {
  Cells cells = table.column(column);
  const std::size_t seen = count_distinct(cells);
  const Uint128 declared = request.range ? request.range->size() : 0;
  if (std::max<Uint128>(seen, declared) > engines::kMostItems) {
    if (!request.kind) return {};
    throw Error(disclosed(
        fmt::format("{} has more than the limit of {} symbols. Print their numbers instead.",
                    request.name, format_count(engines::kMostItems))));
  }
  if (request.range && declared < seen) {
    if (!request.kind) return {};
    throw Error(disclosed(
        fmt::format("{} has {} different symbols, and --range allows {}. Correct one of them.",
                    request.name, format_count(seen), request.range->max + 1)));
  }
  // One symbol over and over is likelier to be a message than a coin that always falls alike.
  if (!request.kind &&
      (cells.size() < 8 || (seen == 1 && cells.size() < 20) || 10 * seen > 9 * cells.size()))
    return {};
  if (!request.range && !has_likely_seen_every_item(seen, cells.size())) {
    throw Error(disclosed(fmt::format(
        "{} has {} different symbols in {} rows, which are too few rows to show all that there "
        "are. Give more, or state how many symbols there are with --range 1..N. For tokens, give "
        "--as tokens.",
        request.name, format_count(seen), format_count(cells.size()))));
  }
  RowLayout layout = layout_of(table, {column});
  layout.may_be_tokens = !request.kind && are_spelt_like_keys(cells);
  layout.items =
      ItemSet(std::move(cells), std::max<std::size_t>(static_cast<std::size_t>(declared), 2));
  if (!request.range) refuse_stray_symbols(table, column, layout.items, request);
  layout.shape = {.kind = engines::Kind::kSymbols,
                  .alphabets = {layout.items.names()},
                  .are_numbers = layout.items.are_numbers()};
  const std::size_t count = layout.items.size();
  std::vector<std::string> names;
  constexpr std::size_t kMostNamed = 6;
  for (std::size_t item = 0; item < count && count <= kMostNamed && seen == count; ++item)
    names.push_back(layout.shape.item_text(item));
  const Text unnamed = count_text(count) + " equally likely symbols";
  layout.shape.description =
      names.empty() ? unnamed
                    : Text("the equally likely symbols " + join_words(names)).or_else(unnamed);
  if (!request.range) {
    layout.notes.emplace_back(notes::kInferredSymbols);
  }
  const auto is_long = [](const std::string& name) { return name.size() >= 6; };
  if (!request.kind && seen > 2 && std::ranges::all_of(layout.items.names(), is_long)) {
    layout.notes.emplace_back(notes::kSymbolsRepeat);
  }
  return layout;
}

}  // namespace rngaudit::input
