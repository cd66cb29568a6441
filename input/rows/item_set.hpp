#pragma once

#include <functional>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "engines/rows/row_shape.hpp"
#include "input/rows/row_table.hpp"
#include "support/text.hpp"

namespace rngaudit::input {

// The items that rows can hold, each with its number.
class ItemSet {
 public:
  ItemSet() = default;

  // The whole numbers from `low` on.
  ItemSet(std::int64_t low, std::size_t count);

  // These names, which may repeat, in their natural order: "a2" before "a10". If `count` is more
  // than there are, the others are yet to be met.
  explicit ItemSet(Cells names, std::size_t count = 0);

  std::size_t size() const { return names_.size(); }
  const std::vector<std::string>& names() const { return names_; }
  bool are_numbers() const { return are_numbers_; }
  std::optional<std::int64_t> low() const { return low_; }  // Of a range.

  // "1..49", for a range. Unless it starts at 0 or 1, as labels do, its ends count as values.
  Text range_text() const;

  // Absent for a cell that is no item. A new name takes a free number, while there is one.
  std::optional<engines::Item> find(std::string_view cell);

 private:
  struct Hash : std::hash<std::string_view> {
    using is_transparent = void;  // NOLINT(readability-identifier-naming): the standard's name.
  };

  std::optional<std::int64_t> low_;
  bool are_numbers_ = false;
  std::vector<std::string> names_;
  std::unordered_map<std::string, engines::Item, Hash, std::equal_to<>> numbers_;
  std::vector<engines::Item> free_;
};

// Whether `seen` different items in `count` draws are likely to be all that there are. With fewer
// draws, each item that is known would be there at least once, which is too even for chance.
bool has_likely_seen_every_item(std::size_t seen, std::size_t count);

}  // namespace rngaudit::input
