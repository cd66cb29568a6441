#include "battery/checks/rows/shuffle_bugs.hpp"

#include <cmath>
#include <functional>
#include <numeric>
#include <random>

#include "battery/stats/distributions.hpp"

namespace rngaudit::battery {
namespace {

constexpr std::size_t kPatternGroups = 64;
constexpr std::size_t kSimulatedItems = std::size_t{1} << 21;

using Deck = std::span<engines::Item>;

// The wrong shuffles. Each changes a deck in place.
class Bungler {
 public:
  void swap_with_any(Deck deck, bool upwards, std::size_t left_out) {
    for (std::size_t step = 0; step + left_out < deck.size(); ++step)
      std::swap(deck[upwards ? step : deck.size() - 1 - step], deck[random_() % deck.size()]);
  }

  void never_with_itself(Deck deck) {
    for (std::size_t place = deck.size() - 1; place > 0; --place)
      std::swap(deck[place], deck[random_() % place]);
  }

  void insertion_sort(Deck deck) {
    for (std::size_t next = 1; next < deck.size(); ++next) {
      for (std::size_t place = next; place > 0 && coin(); --place)
        std::swap(deck[place], deck[place - 1]);
    }
  }

  void merge_sort(Deck deck) {
    if (deck.size() < 2) return;
    merge_sort(deck.first(deck.size() / 2));
    merge_sort(deck.subspan(deck.size() / 2));
    merge(deck, deck.size() / 2);
  }

  // As Python, Java and JavaScript sort: pieces of under `piece` items by binary insertion, after a
  // first run that is reversed if it falls.
  void timsort(Deck deck, std::size_t piece) {
    if (deck.size() >= piece) {
      const std::size_t half = (deck.size() + 1) / 2;
      timsort(deck.first(half), piece);
      timsort(deck.subspan(half), piece);
      return merge(deck, half);
    }
    std::size_t sorted = 2;
    const bool falls = coin();
    while (sorted < deck.size() && coin()) ++sorted;
    if (falls) std::ranges::reverse(deck.first(sorted));
    for (; sorted < deck.size(); ++sorted) {
      std::size_t low = 0, high = sorted;
      while (low < high) {
        const std::size_t middle = (low + high) / 2;
        coin() ? high = middle : low = middle + 1;
      }
      std::rotate(deck.data() + low, deck.data() + sorted, deck.data() + sorted + 1);
    }
  }

 private:
  bool coin() {
    if (coins_ <= 1) coins_ = random_() | std::uint64_t{1} << 63;
    return (std::exchange(coins_, coins_ >> 1) & 1) != 0;
  }

  void merge(Deck deck, std::size_t half) {
    left_.assign(deck.data(), deck.data() + half);
    for (std::size_t out = 0, left = 0, right = half; left < half; ++out)
      deck[out] = right < deck.size() && coin() ? deck[right++] : left_[left++];
  }

  std::mt19937_64 random_;  // With its default seed, so that every run chooses the same words.
  std::uint64_t coins_ = 0;
  std::vector<engines::Item> left_;
};

// The log of how much likelier the counts of one item are, if it started as item `start`.
double log_odds_of_item(const PositionTable& table, std::size_t item,
                        const std::vector<double>& log_ratios, std::size_t start) {
  double sum = 0;
  for (std::size_t place = 0; place < table.side(); ++place) {
    sum += static_cast<double>(table.counts()[item * table.side() + place]) *
           log_ratios[start * table.side() + place];
  }
  return sum;
}

}  // namespace

ShuffleBugs::ShuffleBugs(std::size_t items) {
  const Text with_any =
      "each item is swapped with any position, where it should be one of those not yet filled, as "
      "in Fisher and Yates's shuffle";
  const Text sorting =
      "sorting by a random comparison; use Fisher and Yates's shuffle, or sort by a random key";
  Bungler wrong;
  const std::vector<std::pair<Text, std::function<void(Deck)>>> bugs = {
      {with_any, [&](Deck deck) { wrong.swap_with_any(deck, true, 0); }},
      {with_any, [&](Deck deck) { wrong.swap_with_any(deck, true, 1); }},
      {with_any, [&](Deck deck) { wrong.swap_with_any(deck, false, 0); }},
      {with_any, [&](Deck deck) { wrong.swap_with_any(deck, false, 1); }},
      {kNeverWithItself, [&](Deck deck) { wrong.never_with_itself(deck); }},
      {sorting, [&](Deck deck) { wrong.insertion_sort(deck); }},
      {sorting, [&](Deck deck) { wrong.merge_sort(deck); }},
      {sorting, [&](Deck deck) { wrong.timsort(deck, 32); }},
      {sorting, [&](Deck deck) { wrong.timsort(deck, 64); }}};
  const std::size_t decks = std::min<std::size_t>(kSimulatedItems / items, 1000 * items);
  std::vector<engines::Item> deck(items);
  for (const auto& [cause, shuffle] : bugs) {
    PositionTable fine(items, kMostPositionGroups);
    for (std::size_t count = 0; count < decks; ++count) {
      std::iota(deck.begin(), deck.end(), 0);
      shuffle(deck);
      fine.add(deck);
    }
    const PositionTable table = fine.merged(kPatternGroups);
    Pattern& pattern = patterns_.emplace_back(Pattern{cause, {}});
    for (std::size_t cell = 0; cell < table.counts().size(); ++cell) {
      pattern.log_ratios.push_back(std::log((static_cast<double>(table.counts()[cell]) + 0.5) /
                                            (table.expected(cell, decks) + 0.5)));
    }
  }
}

// The deviance, less what chance gives, is the most log-odds that any pattern could win.
Text ShuffleBugs::likely_cause(const PositionTable& fine, std::uint64_t rows,
                               bool are_in_order) const {
  const PositionTable table = fine.merged(kPatternGroups);
  const auto side = static_cast<double>(table.side());
  double possible = -side * (side - 1) / 2;
  for (std::size_t cell = 0; cell < table.counts().size(); ++cell)
    possible += deviance(static_cast<double>(table.counts()[cell]), table.expected(cell, rows));
  const bool tries_any_order = !are_in_order && table.side() == table.items();
  constexpr double kLeastLogOdds = 10;
  double best = kLeastLogOdds;
  Text cause;
  for (const Pattern& pattern : patterns_) {
    double in_order = 0, in_any_order = 0;
    for (std::size_t item = 0; item < table.side(); ++item) {
      double likeliest = log_odds_of_item(table, item, pattern.log_ratios, item);
      in_order += likeliest;
      for (std::size_t start = 0; tries_any_order && start < table.side(); ++start)
        likeliest = std::max(likeliest, log_odds_of_item(table, item, pattern.log_ratios, start));
      in_any_order += likeliest;
    }
    // A free choice among the starts wins something by chance alone.
    const double log_odds = std::max(in_order, in_any_order - side * std::log(side) / 2);
    if (log_odds <= best || in_any_order < 0.7 * (possible - 2 * side)) continue;
    best = log_odds;
    cause = pattern.cause;
  }
  return cause;
}

}  // namespace rngaudit::battery
