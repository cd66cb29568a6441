#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "support/note.hpp"

namespace rngaudit::input {

// The name that --column means: the same one, or else one that differs only in case or brackets.
std::optional<std::size_t> find_column_name(std::span<const std::string_view> names,
                                            std::string_view wanted);

// "2 ('value')", or "2" for a column without a name. `column` counts from 0.
Text describe_column(std::size_t column, std::optional<std::string_view> name);

// Says that this column is tested.
Note column_note(std::size_t column, std::optional<std::string_view> name);

// The choices that a message offers, cut short if there are many.
Text list_choices(std::span<const Text> choices, const char* separator = ", ");

}  // namespace rngaudit::input
