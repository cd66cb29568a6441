#include "input/rows/dealt_evidence.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_map>

namespace rngaudit::input {
namespace {

using engines::Item;

// Independent values are taken for draws this rarely, and then they are sound as draws too.
constexpr double kMistakenDraws = 1e-4;

// A bound on the log of the chance that `hits` of `trials` have an event of the given chance.
double log_chance_of_so_many(std::size_t hits, std::size_t trials, double log_chance) {
  return engines::log_choose(trials, hits) + static_cast<double>(hits) * log_chance;
}

// Whether two items that meet again nearly always come in the same order, as in a hand of cards
// that is sorted by some rule of the game.
bool keep_an_order(const DealtRows& rows) {
  constexpr std::size_t kReach = 4;
  std::unordered_map<std::uint32_t, bool> rose_before;
  std::size_t again = 0, turned = 0;
  for (const std::vector<Item>& row : rows) {
    for (std::size_t at = 0; at + 1 < row.size() && again < 100'000; ++at) {
      for (std::size_t other = at + 1; other < std::min(row.size(), at + 1 + kReach); ++other) {
        const auto [low, high] = std::minmax(row[at], row[other]);
        const bool rises = row[at] < row[other];
        const auto [entry, is_new] = rose_before.emplace(std::uint32_t{low} << 16 | high, rises);
        again += is_new ? 0 : 1;
        turned += entry->second == rises ? 0 : 1;
      }
    }
  }
  return 8 * turned < again &&
         log_chance_of_so_many(again - turned, again, -std::log(2)) < std::log(kMistakenDraws);
}

// Archives of lotteries often have only some of their years sorted.
bool are_sorted_draws(const DealtRows& rows) {
  const std::size_t width = rows[0].size();
  const std::size_t sorted = std::ranges::count_if(rows, [](const auto& row) {
    return std::ranges::is_sorted(row) || std::ranges::is_sorted(row, std::greater());
  });
  const std::size_t rising =
      std::ranges::count_if(rows, [](const auto& row) { return std::ranges::is_sorted(row); });
  double log_chance = 0;
  for (std::size_t place = 2; place <= width; ++place) log_chance -= std::log(double(place));
  const std::size_t hits = std::max(rising, sorted - rising);
  const bool are_most =
      are_few(rows.size() - hits, rows.size()) || (width >= 5 && 5 * hits > rows.size());
  return are_most &&
         log_chance_of_so_many(hits, rows.size(), log_chance) < std::log(kMistakenDraws);
}

}  // namespace

bool avoid_repeats(const DealtRows& rows, std::size_t all_rows, std::size_t items) {
  double log_chance = 0;
  for (std::size_t place = 1; place < rows[0].size(); ++place)
    log_chance += std::log1p(-static_cast<double>(place) / static_cast<double>(items));
  return log_chance_of_so_many(rows.size(), all_rows, log_chance) <= std::log(kMistakenDraws);
}

bool are_in_order(const DealtRows& rows) { return are_sorted_draws(rows) || keep_an_order(rows); }

// Columns of unlike things never repeat an item either. In a draw, sorted or not, each place shares
// some items with the next, and the two ends reach as far inwards as they do on average.
bool share_their_items(const DealtRows& rows, const ItemSet& items) {
  const std::size_t width = rows[0].size();
  std::vector<std::set<Item>> held(width);
  for (const std::vector<Item>& row :
       std::span(rows).first(std::min<std::size_t>(rows.size(), 2000))) {
    for (std::size_t place = 0; place < width; ++place) held[place].insert(row[place]);
  }
  std::size_t apart = 0;
  for (std::size_t place = 1; place < width; ++place) {
    const std::set<Item>&one = held[place - 1], &next = held[place];
    const bool meet =
        items.low() ? *one.rbegin() >= *next.begin() && *next.rbegin() >= *one.begin()
                    : std::ranges::any_of(one, [&](Item item) { return next.contains(item); });
    apart += meet ? 0 : 1;
  }
  const std::size_t reach = items.size() / (2 * width + 2);
  const auto reaches = [&](const std::set<Item>& end) {
    return *end.rbegin() >= reach && *end.begin() + reach < items.size();
  };
  return 8 * apart < width && (!items.low() || (reaches(held.front()) && reaches(held.back())));
}

}  // namespace rngaudit::input
