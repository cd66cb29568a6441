#include "input/rows/token_words.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "input/rows/records.hpp"

namespace rngaudit::input {
namespace {

// Roughly as in English words, and so coarse that other languages in Latin letters suit it too.
double chance_in_words(char small_letter) {
  if (is_among(small_letter, "aeiou")) return 0.39 / 5;
  return is_among(small_letter, "cdlmnprst") ? 0.44 / 9 : 0.17 / 12;
}

}  // namespace

std::optional<double> log_odds_of_words(std::span<const std::string_view> strings,
                                        std::span<const std::size_t> positions) {
  std::array<std::size_t, 26> counts{};
  std::size_t capitals = 0;
  std::size_t digits = 0;
  for (std::string_view text : strings) {
    for (std::size_t position = 0; !text.empty(); ++position) {
      const char letter = text[0];
      text.remove_prefix(first_character(text).size());
      if (!std::ranges::binary_search(positions, position)) continue;
      digits += is_digit(letter) ? 1 : 0;
      if (!is_letter(letter)) continue;
      ++counts[(letter | 0x20) - 'a'];
      capitals += letter < 'a' ? 1 : 0;
    }
  }
  const std::size_t letters = std::reduce(counts.begin(), counts.end());
  if (3 * std::min(capitals, letters - capitals) > letters || 4 * digits > letters) return {};
  // Random letters may come from a small alphabet, such as ACGT, if there are enough to show it.
  const std::size_t seen = counts.size() - std::ranges::count(counts, 0);
  const auto alphabet =
      static_cast<double>(seen > 0 && letters >= 20 * seen ? seen : counts.size());
  double log_odds = 0;
  for (std::size_t at = 0; at < counts.size(); ++at) {
    log_odds += static_cast<double>(counts[at]) *
                std::log(alphabet * chance_in_words(static_cast<char>('a' + at)));
  }
  if (digits > 0 && log_odds < 0) return {};
  return log_odds;
}

}  // namespace rngaudit::input
