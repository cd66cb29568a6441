#include "input/rows/dealt_items.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

namespace rngaudit::input {

std::vector<Cells> items_in(const RowTable& table, const DealtColumns& where) {
  std::vector<Cells> rows(table.rows.size());
  for (std::size_t row = 0; row < rows.size(); ++row) {
    if (where.item_delimiter != kWholeLine) {
      split_row(table.rows[row][where.columns[0]], where.item_delimiter, rows[row]);
      rows[row].resize(rows[row].size() - std::min(rows[row].size(), where.bonus_items));
      continue;
    }
    for (const std::size_t column : where.columns) rows[row].push_back(table.rows[row][column]);
  }
  return rows;
}

Cells usual_items(const std::vector<Cells>& rows) {
  constexpr std::size_t kOften = 30;
  std::unordered_map<std::string_view, std::size_t> counts;
  Cells all;
  for (const Cells& row : rows) all.insert(all.end(), row.begin(), row.end());
  for (const std::string_view cell : all) ++counts[cell];
  const auto singles = std::ranges::count_if(counts, [](auto& each) { return each.second == 1; });
  if (singles <= 2 && all.size() >= kOften * counts.size())
    std::erase_if(all, [&](std::string_view cell) { return counts[cell] == 1; });
  return all;
}

bool leave_wide_gaps(const Cells& all, std::size_t span) {
  const std::size_t seen = count_distinct(all);
  return 2 * seen <= span + 1 && all.size() >= 10 * seen;
}

std::optional<ItemSet> item_set_of(const std::vector<Cells>& rows, const RowRequest& request) {
  const Cells all = usual_items(rows);
  std::int64_t least = INT64_MAX, most = INT64_MIN;
  std::size_t others = 0;
  for (const std::string_view cell : all) {
    const auto number = whole_number(cell);
    others += number ? 0 : 1;
    if (number) least = std::min(least, *number), most = std::max(most, *number);
  }
  if (request.range && request.range->max >= engines::kMostItems) return {};
  const std::size_t declared = request.range ? request.range->max + 1 : 0;
  const std::size_t width = rows.back().size();
  // Any numbers can be shuffled, such as 10, 20 and 30; they are then names like any other.
  const Cells start(all.begin(), all.begin() + std::ptrdiff_t(std::min(all.size(), 8 * width)));
  const bool are_same = rows.size() >= 8 && count_distinct(start) == width;
  if (!are_few(others, rows.size()) || others == all.size() ||
      (are_same && !request.range && static_cast<std::size_t>(most - least) >= width)) {
    if (count_distinct(all) > engines::kMostItems) return {};
    return ItemSet(are_same && declared == 0 ? start : all, declared);
  }
  if (request.range) return ItemSet(static_cast<std::int64_t>(request.range->low), declared);
  if (are_same) {
    const ItemSet first(start);
    const auto low = whole_number(first.names().front()), high = whole_number(first.names().back());
    if (low && high && static_cast<std::size_t>(*high - *low) == width - 1)
      return ItemSet(*low, width);
  }
  if (request.kind == engines::Kind::kDraws && leave_wide_gaps(all, most - least + 1))
    return ItemSet(all);
  // A few draws may well lack the lowest numbers.
  const auto span = static_cast<double>(most - least + 1);
  if (least > 1 && static_cast<double>(all.size()) * std::log1p(double(least - 1) / span) < 5)
    least = 1;
  if (static_cast<std::size_t>(most - least) >= engines::kMostItems) return {};
  return ItemSet(least, most - least + 1);
}

DealtRows sound_rows(const std::vector<Cells>& rows, std::size_t width, ItemSet& items) {
  DealtRows sound;
  std::vector<std::size_t> last_seen(items.size(), SIZE_MAX);
  for (std::size_t index = 0; index < rows.size(); ++index) {
    std::vector<engines::Item> row;
    for (const std::string_view cell : rows[index]) {
      const auto item = items.find(cell);
      if (!item || std::exchange(last_seen[*item], index) == index) break;
      row.push_back(*item);
    }
    if (row.size() == width && rows[index].size() == width) sound.push_back(std::move(row));
  }
  return sound;
}

}  // namespace rngaudit::input
