#include "input/text/json_scanner.hpp"

#include <algorithm>
#include <array>

#include "input/text/lines.hpp"

namespace rngaudit::input {
namespace {

constexpr auto kEndsJsonWord = [] {
  std::array<bool, 256> ends{};
  for (const unsigned char letter : std::string_view(" \t\r\n,:[]{}")) ends[letter] = true;
  return ends;
}();

bool ends_json_word(char letter) { return kEndsJsonWord[static_cast<unsigned char>(letter)]; }

}  // namespace

JsonScanner::Event JsonScanner::next(std::string_view& text, bool is_last) {
  while (!text.empty()) {
    const char letter = text[0];
    if (ends_json_word(letter)) {
      text.remove_prefix(1);
      if (letter == '\n') ++line_;
      if (letter == ',') expects_key_ = is_open() && levels_.back().is_object;
      if (letter < '[') continue;
      if (const auto fault = follow_bracket(letter)) return *fault;
    } else if (letter == '/' || letter == '#' || letter == '`') {
      const std::size_t end = text.find('\n');
      if (end == text.npos && !is_last) break;
      text.remove_prefix(std::min(end, text.size()));
    } else {
      const auto word = take_word(text, is_last);
      if (!word) break;
      if (!expects_key_) {
        scalar_ = *word;
        return Event::kScalar;
      }
      constexpr std::size_t kLongestKey = 256;
      expects_key_ = false;
      path_.resize(levels_.back().path_length);
      if (!path_.empty()) path_ += '.';
      path_ += word->substr(0, kLongestKey);
      ++path_version_;
    }
  }
  return Event::kNeedsMore;
}

std::optional<JsonScanner::Event> JsonScanner::follow_bracket(char bracket) {
  expects_key_ = bracket == '{';
  if (bracket == '[' || bracket == '{') {
    if (levels_.size() == kDeepestNesting) return Event::kTooDeep;
    levels_.push_back({bracket == '{', path_.size()});
    return {};
  }
  if (!is_open() || levels_.back().is_object != (bracket == '}')) return Event::kMismatch;
  path_.resize(levels_.back().path_length);
  ++path_version_;
  levels_.pop_back();
  return {};
}

std::optional<std::string_view> JsonScanner::take_word(std::string_view& text, bool is_last) {
  const char quote = text[0];
  if (quote != '"' && quote != '\'') {
    const std::string_view word(text.begin(), std::ranges::find_if(text, ends_json_word));
    if (word.size() == text.size() && !is_last) return {};
    text.remove_prefix(word.size());
    return word;
  }
  for (std::size_t at = 1; at < text.size(); at += text[at] == '\\' ? 2 : 1) {
    if (text[at] != quote) continue;
    const std::string_view word = text.substr(1, at - 1);
    text.remove_prefix(at + 1);
    return word;
  }
  return {};
}

}  // namespace rngaudit::input
