#include "input/rows/dealt_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "engines/note_kinds.hpp"
#include "input/rows/dealt_evidence.hpp"
#include "support/error.hpp"
#include "support/units.hpp"

namespace rngaudit::input {
namespace {

// Among more items, rows without repeats are likelier to come from a generator that never repeats.
constexpr std::size_t kMostItemsOfUnsortedDraws = 4096;

Text items_phrase(const ItemSet& items) {
  Text count = count_text(items.size()) + " items";
  if (!items.low()) return count;
  const Text range = items.range_text();
  return range.has_hidden_part() ? range.or_else(count) : range;
}

void describe_draws(RowLayout& layout, std::size_t rows, const RowRequest& request) {
  engines::RowShape& shape = layout.shape;
  if (!layout.items.low() && !request.range &&
      !has_likely_seen_every_item(shape.items(), rows * shape.width)) {
    throw Error(disclosed(fmt::format(
        "{} holds draws, but too few to show all the items that they are drawn from. Give more, or "
        "state how many items there are with --range 1..N.",
        request.name)));
  }
  shape.description = say("{}draws of {} from {}", shape.is_sorted ? "sorted " : "",
                          count_text(shape.width), items_phrase(layout.items));
  if (shape.is_sorted) layout.notes.emplace_back(notes::kSortedDraws);
  if (request.range) return;
  layout.notes.emplace_back(notes::kInferredItems);
}

// Independent values would be too even as such rows, and a shoe of several decks is no flaw.
void refuse_repeated_items(std::vector<Cells> rows, const RowRequest& request) {
  constexpr std::size_t kFewestRows = 16;
  rows.resize(std::min(rows.size(), 4 * kFewestRows));
  if (rows.size() < kFewestRows || std::set(rows.begin(), rows.end()).size() < kFewestRows) return;
  for (Cells& row : rows) std::ranges::sort(row);
  if (std::ranges::count(rows, rows[0]) < std::ssize(rows)) return;
  throw Error(disclosed(fmt::format(
      "{} holds shuffles in which some items are alike, as in a shoe of several decks. Give each "
      "item a name or a number of its own; or, to test them as independent values, --as values.",
      request.name)));
}

// Whether rows that nobody declared are plainly of this kind. `sound` are those without a repeat.
bool are_plainly_dealt(const std::vector<Cells>& rows, const DealtRows& sound, const ItemSet& items,
                       bool is_sorted, bool has_header) {
  const std::size_t width = sound[0].size();
  const bool are_draws = items.size() != width;
  if (!is_sorted && (!avoid_repeats(sound, rows.size(), items.size()) ||
                     (are_draws && items.size() > kMostItemsOfUnsortedDraws))) {
    return false;
  }
  const bool are_alike = std::ranges::count(rows, rows[0]) == std::ssize(rows);
  const std::size_t fewest_rows = are_alike ? 20 : !are_draws && items.low() ? 2 : 4;
  if (rows.size() < fewest_rows) return false;
  // Reals are not drawn from a set, and two named columns are likelier to be two things.
  const bool is_unlikely = (!items.low() && items.are_numbers()) || (width == 2 && has_header);
  return !are_draws || (!is_unlikely && share_their_items(sound, items));
}

}  // namespace

std::optional<RowLayout> read_as_dealt(const RowTable& table, const DealtColumns& where,
                                       const RowRequest& request) {
  std::vector<Cells> rows = items_in(table, where);
  const std::size_t width = rows[rows.size() / 2].size();
  if (width < 2) return {};
  auto items = item_set_of(rows, request);
  if (!items) return {};
  const DealtRows sound = sound_rows(rows, width, *items);
  if (sound.empty() || (!request.kind && !are_few(rows.size() - sound.size(), rows.size()))) {
    refuse_repeated_items(std::move(rows), request);
    return {};
  }
  const engines::Kind kind =
      items->size() == width ? engines::Kind::kShuffles : engines::Kind::kDraws;
  if (!request.allows(kind)) return {};
  const bool is_sorted = kind == engines::Kind::kDraws && are_in_order(sound);
  if (!request.kind && !are_plainly_dealt(rows, sound, *items, is_sorted, !table.header.empty()))
    return {};
  if (kind == engines::Kind::kDraws && items->low() && !request.range &&
      leave_wide_gaps(usual_items(rows), items->size())) {
    throw Error(
        say("{} holds draws in which half of the numbers {} never come. If they should, "
            "give --range {}; if those that come are all the items, give --as draws.",
            disclosed(request.name), items->range_text(), items->range_text()));
  }
  RowLayout layout = layout_of(table, where.columns);
  layout.item_delimiter = where.item_delimiter;
  layout.bonus_items = where.bonus_items;
  if (where.bonus_items > 0) {
    layout.notes.push_back({notes::kBonusLeftOut, {{"count", disclosed(width)}}});
  }
  layout.items = std::move(*items);
  layout.shape = {.kind = kind,
                  .width = width,
                  .alphabets = {layout.items.names()},
                  .are_numbers = layout.items.are_numbers(),
                  .is_sorted = is_sorted,
                  .description = "shuffles of " + items_phrase(layout.items)};
  if (kind == engines::Kind::kDraws) describe_draws(layout, rows.size(), request);
  return layout;
}

}  // namespace rngaudit::input
