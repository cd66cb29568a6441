#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "engines/rows/kind.hpp"
#include "engines/rows/row_batch.hpp"
#include "support/text.hpp"

namespace rngaudit::engines {

// Stands in a row for the characters that a short token lacks.
inline constexpr Item kNoItem = UINT16_MAX;
inline constexpr std::size_t kMostItems = kNoItem;

// What the rows of an input are. From a perfect source, every row of this shape is equally likely,
// and rows are independent.
struct RowShape {
  // A character of the tokens that is not fixed.
  struct Place {
    std::size_t position = 0;  // In the token, from 0.
    std::size_t alphabet = 0;
  };

  Kind kind = Kind::kSymbols;
  std::size_t width = 1;  // The items in a row.
  // The items as the user wrote them. Only tokens can have more than one alphabet.
  std::vector<std::vector<std::string>> alphabets;
  bool are_numbers = false;  // The items are numbers, in rising order.
  bool is_sorted = false;    // Draws whose order means nothing. Their items rise.

  // For tokens.
  std::vector<Place> places;   // One for each item of a row.
  bool encode_bytes = false;   // They are hexadecimal or base64.
  bool spell_numbers = false;  // The items are the hexadecimal digits of the number that each is.

  // For counts, which have no rows. Without `chances` the outcomes are equally likely.
  std::vector<std::uint64_t> counts;
  std::vector<double> chances;

  Text description;  // "shuffles of 52 items".

  const std::vector<std::string>& names() const { return alphabets.front(); }
  std::size_t items() const { return names().size(); }

  // "7" for a number, and "'Heads'" for any other item. Safe to show.
  std::string item_text(std::size_t item, std::size_t alphabet = 0) const;

  // How many items can stand at this place of a row, given those before it. Not for sorted draws.
  std::size_t radix(std::size_t place) const {
    if (kind == Kind::kTokens) return alphabets[places[place].alphabet].size();
    return items() - place;
  }

  // The base 2 logarithm of the number of different rows of `length` items.
  double row_bits(std::size_t length) const;
  double row_bits() const { return row_bits(width); }
};

// ln of the binomial coefficient. Requires k <= n.
double log_choose(std::size_t n, std::size_t k);

}  // namespace rngaudit::engines
