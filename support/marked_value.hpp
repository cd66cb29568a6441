#pragma once

#include <string>
#include <string_view>

// How a note about a source shows one of its values, so that --no-sample can take it out again.
namespace rngaudit::inline support {

// `shown` must be safe to print. A note can hold one such value.
inline std::string marked_value(std::string_view shown) { return '"' + std::string(shown) + '"'; }

// A quotation mark within the value, or in a file's name, can only make this hide more.
inline void hide_marked_value(std::string& note) {
  const std::size_t open = note.find('"');
  const std::size_t close = note.rfind('"');
  if (open < close) note.replace(open + 1, close - open - 1, "...");
}

}  // namespace rngaudit::inline support
