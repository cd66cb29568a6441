#include "input/text/column_names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "input/text/lines.hpp"

namespace rngaudit::input {

std::optional<std::size_t> find_column_name(std::span<const std::string_view> names,
                                            std::string_view wanted) {
  auto found = std::ranges::find(names, wanted);
  if (found == names.end()) {
    found = std::ranges::find_if(names, [&](std::string_view name) {
      return equal_ignoring_case(name, trimmed(wanted, " []()"));
    });
  }
  if (found == names.end()) return {};
  return found - names.begin();
}

std::string describe_column(std::size_t column, std::optional<std::string_view> name) {
  return fmt::to_string(column + 1) + (name ? " (" + quoted_text(*name) + ")" : "");
}

std::string list_choices(std::span<const std::string> choices, std::string_view separator) {
  constexpr std::size_t kMostListed = 12;
  const auto listed = choices.first(std::min(choices.size(), kMostListed));
  return fmt::to_string(fmt::join(listed, separator)) +
         (listed.size() < choices.size() ? std::string(separator) + "..." : "");
}

}  // namespace rngaudit::input
