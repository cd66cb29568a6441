#pragma once

#include <optional>
#include <span>
#include <string_view>

namespace rngaudit::input {

// The log of the odds that these different strings are words of a language, and not random letters,
// by their characters at `positions`. Absent unless those are spelt as words are: mostly in one
// case, and with few digits if they read like a language, or else none.
std::optional<double> log_odds_of_words(std::span<const std::string_view> strings,
                                        std::span<const std::size_t> positions);

}  // namespace rngaudit::input
