#include "support/suggest.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>

namespace rngaudit::inline support {
namespace {

bool same_letter(char a, char b) {
  return std::tolower(static_cast<unsigned char>(a)) == std::tolower(static_cast<unsigned char>(b));
}

// Levenshtein's distance, blind to case.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= to.size(); ++j) {
      const std::size_t replaced = diagonal + (same_letter(letter, to[j - 1]) ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string suggest_nearest(std::string_view typed, const std::vector<std::string>& names) {
  if (names.empty()) return "";
  // People shorten names more often than they mistype them, so a name that starts as typed wins.
  const auto rank = [&](const std::string& name) {
    return std::pair(!name.starts_with(typed), edit_distance(typed, name));
  };
  return "Did you mean '" + *std::ranges::min_element(names, {}, rank) + "'?";
}

}  // namespace rngaudit::inline support
