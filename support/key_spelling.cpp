#include "support/key_spelling.hpp"

#include <algorithm>

#include "support/printable.hpp"

namespace rngaudit::inline support {
namespace {

bool is_decimal_digit(char c) { return c >= '0' && c <= '9'; }

// Between a digit and a letter, or from a small letter to a capital. Random characters turn so at
// nearly every second place, and a name such as AceOfSpades or rng64out seldom.
bool is_a_turn(char before, char after) {
  return is_decimal_digit(before) != is_decimal_digit(after) ||
         (before >= 'a' && after >= 'A' && after <= 'Z');
}

// As Philox4x32 does.
bool is_a_word_and_a_size(std::string_view run) {
  constexpr std::size_t kLongestName = 14;
  const auto is_small = [](char c) { return c >= 'a'; };
  return run.size() <= kLongestName && std::ranges::all_of(run.substr(1, 5), is_small);
}

bool is_a_key(std::string_view run) {
  constexpr std::size_t kShortestKey = 6;
  constexpr std::size_t kLongerThanAnyWord = 20;
  if (run.size() < kShortestKey || run.starts_with("0x") || is_a_word_and_a_size(run) ||
      std::ranges::all_of(run, is_decimal_digit)) {
    return false;
  }
  std::size_t turns = 0;
  for (std::size_t at = 1; at < run.size(); ++at) turns += is_a_turn(run[at - 1], run[at]) ? 1 : 0;
  return run.size() >= kLongerThanAnyWord || 4 * turns > run.size();
}

}  // namespace

bool holds_a_key(std::string_view text) {
  for (auto start = text.begin(); start != text.end();) {
    const auto end = std::find_if_not(start, text.end(), is_letter_or_digit);
    if (is_a_key({start, end})) return true;
    start = std::find_if(end, text.end(), is_letter_or_digit);
  }
  return false;
}

}  // namespace rngaudit::inline support
