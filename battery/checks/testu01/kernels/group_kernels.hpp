#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "battery/checks/testu01/word_view.hpp"

// One number for each group of successive words. Each kernel takes as many groups as its output has
// room for, and ignores the `dropped` leading bits of every word.
namespace rngaudit::battery::testu01 {

struct Groups {
  const std::uint32_t* words = nullptr;
  std::size_t size = 0;  // Of one group.
  int dropped = 0;
};

// How many of `cells` equal cells each group hits. Requires cells <= 64.
void count_cells_hit(Groups groups, std::uint64_t cells, std::span<std::uint32_t> counts);

// The largest word, the sum and the product of each group, with the words as fractions of 2^32.
// A product has at most 1,024 factors.
void group_maxima(Groups groups, std::span<double> maxima);
void group_sums(Groups groups, std::span<double> sums);
void group_products(Groups groups, std::span<double> products);

// A number below size! for the order of each group. Of equal words the first counts as the largest,
// and the last takes its place, as in Knuth's algorithm 3.3.2P. Requires 2 <= size <= 18.
void number_orders(Groups groups, std::span<std::uint64_t> orders);

// Where each group ends up if it starts at `top`, and each word u takes I to 1 + floor(u I).
void descend(Groups groups, std::uint32_t top, std::span<std::uint32_t> ends);

// The greatest common divisor of the leading `bits` bits of each pair; 0 if either has only zeros.
void pair_divisors(Groups pairs, int bits, std::span<std::uint32_t> divisors);

// The sum of the products of words[i] and words[i + lag], as fractions. At most 2^16 products.
double lagged_products(std::span<const std::uint32_t> words, int dropped, std::size_t lag);

// Of the stretches of 7 words, adds to counts[k] those whose first k + 1 steps are all rises, a tie
// included. With `falls`, the same for falls.
void count_rises(std::span<const std::uint32_t> words, int dropped, bool falls,
                 std::array<std::uint64_t, 6>& counts);

}  // namespace rngaudit::battery::testu01
