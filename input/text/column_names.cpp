#include "input/text/column_names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "engines/note_kinds.hpp"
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

Text describe_column(std::size_t column, std::optional<std::string_view> name) {
  return say("{}{}", disclosed(column + 1), name ? " (" + quoted_text(*name) + ")" : Text());
}

Note column_note(std::size_t column, std::optional<std::string_view> name) {
  return {notes::kColumn,
          {{"column", disclosed(column + 1)}, {"name", quotable(name.value_or(""))}}};
}

Text list_choices(std::span<const Text> choices, const char* separator) {
  constexpr std::size_t kMostListed = 12;
  Text list;
  for (std::size_t i = 0; i < std::min(choices.size(), kMostListed + 1); ++i) {
    if (i > 0) list += separator;
    list += i < kMostListed ? choices[i] : "...";
  }
  return list;
}

}  // namespace rngaudit::input
