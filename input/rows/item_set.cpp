#include "input/rows/item_set.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>
#include <random>
#include <unordered_set>

namespace rngaudit::input {
namespace {

std::optional<double> real_number(std::string_view cell) {
  double number = 0;
  const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), number);
  if (error != std::errc() || end != cell.data() + cell.size() || !std::isfinite(number)) return {};
  return number;
}

// The name with each run of digits after its length, so that numbers sort by size.
std::string natural_key(std::string_view name) {
  std::string key;
  for (std::size_t at = 0; at < name.size(); ++at) {
    if (is_digit(name[at]) && (at == 0 || !is_digit(name[at - 1]))) {
      const std::size_t end = std::min(name.find_first_not_of("0123456789", at), name.size());
      key += {'0', static_cast<char>(std::min<std::size_t>(end - at, 100))};
    }
    key += name[at];
  }
  return key;
}

}  // namespace

ItemSet::ItemSet(std::int64_t low, std::size_t count) : low_(low), are_numbers_(true) {
  for (std::size_t item = 0; item < count; ++item)
    names_.push_back(std::to_string(low + static_cast<std::int64_t>(item)));
}

ItemSet::ItemSet(Cells names, std::size_t count) {
  const std::unordered_set<std::string_view> distinct(names.begin(), names.end());
  are_numbers_ =
      std::ranges::all_of(distinct, [](auto name) { return real_number(name).has_value(); });
  std::vector<std::tuple<double, std::string, std::string_view>> order;
  order.reserve(distinct.size());
  for (const std::string_view name : distinct)
    order.emplace_back(are_numbers_ ? real_number(name).value_or(0) : 0, natural_key(name), name);
  std::ranges::sort(order);

  names_.assign(std::max(count, order.size()), "(never met)");
  free_.resize(names_.size());
  std::iota(free_.rbegin(), free_.rend(), 0);
  if (count > order.size()) {
    // Were the names that came first given the lowest numbers, those would be too frequent. They
    // get random numbers, from a seed that differs from one input to the next as the names do.
    are_numbers_ = false;
    std::vector<unsigned char> letters;
    for (const auto& entry : order)
      letters.insert(letters.end(), std::get<2>(entry).begin(), std::get<2>(entry).end());
    std::seed_seq seed(letters.begin(), letters.end());
    std::mt19937_64 random(seed);
    for (std::size_t at = 1; at < free_.size(); ++at)
      std::swap(free_[at], free_[random() % (at + 1)]);
  }
  for (const auto& entry : order) find(std::get<2>(entry));
}

Text ItemSet::range_text() const {
  const std::string range = names_.front() + ".." + names_.back();
  return low_ == 0 || low_ == 1 ? Text(disclosed(range)) : Text(range);
}

std::optional<engines::Item> ItemSet::find(std::string_view cell) {
  if (low_) {
    const auto number = whole_number(cell);
    if (!number || static_cast<std::uint64_t>(*number - *low_) >= size()) return {};
    return static_cast<engines::Item>(*number - *low_);
  }
  if (const auto known = numbers_.find(cell); known != numbers_.end()) return known->second;
  if (free_.empty()) return {};
  const engines::Item item = free_.back();
  free_.pop_back();
  numbers_.emplace(names_[item] = cell, item);
  return item;
}

// Then all are met at least 7 times in 8, by the coupon collector's limit law.
bool has_likely_seen_every_item(std::size_t seen, std::size_t count) {
  const auto items = static_cast<double>(seen);
  return static_cast<double>(count) >= items * (std::log(items) + 2);
}

}  // namespace rngaudit::input
