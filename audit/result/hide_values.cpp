#include "audit/result/hide_values.hpp"

#include <algorithm>

#include "support/marked_value.hpp"

namespace rngaudit::audit {
namespace {

// Where the first place ends: ", line 5" or any other unit with its number, before a colon.
std::size_t end_of_place(std::string_view message) {
  if (const std::size_t byte = message.find("(at byte "); byte != message.npos)
    return message.find(')', byte) + 1;
  for (std::size_t colon = 0; (colon = message.find(": ", colon + 1)) != message.npos;) {
    const std::size_t word_end = message.find_last_not_of("0123456789,", colon - 1);
    if (word_end == message.npos || word_end + 1 == colon) continue;
    if (word_end == 0 || message[word_end] != ' ') continue;
    const std::size_t blank = message.find_last_not_of("abcdefghijklmnopqrstuvwxyz", word_end - 1);
    if (blank != message.npos && message.substr(0, blank + 1).ends_with(", ")) return colon;
  }
  return message.npos;
}

}  // namespace

bool may_quote_value(std::string_view message) { return end_of_place(message) != message.npos; }

std::string without_values(std::string_view message) {
  return std::string(message.substr(0, end_of_place(message))) +
         ": this cannot be read or tested. To see what stands there, and why, leave out "
         "--no-sample.";
}

void hide_values(battery::RunResult& result) {
  std::ranges::for_each(result.source.notes, hide_marked_value);
  // The reader of tokens quotes none.
  const bool are_tokens = result.made_from && result.made_from->kind == engines::Kind::kTokens;
  if (!are_tokens && may_quote_value(result.message))
    result.message = without_values(result.message);
}

}  // namespace rngaudit::audit
