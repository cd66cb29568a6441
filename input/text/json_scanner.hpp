#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rngaudit::input {

// Finds the scalars of JSON or JSON Lines in text that arrives in pieces. The usual libraries want
// to drive the reading themselves, and hand over doubles, not digits. It is lenient about commas,
// comments and single quotes.
class JsonScanner {
 public:
  enum class Event { kScalar, kNeedsMore, kTooDeep, kMismatch };

  explicit JsonScanner(std::uint64_t line) : line_(line) {}

  // Consumes `text` up to and including its next scalar. `is_last` says that no more will follow.
  Event next(std::string_view& text, bool is_last);

  // Of the last scalar: its text without quotes, and the keys that lead to it, joined by dots.
  std::string_view scalar() const { return scalar_; }
  const std::string& path() const { return path_; }
  // Changes whenever the path may have.
  std::uint64_t path_version() const { return path_version_; }

  std::uint64_t line() const { return line_; }
  bool is_open() const { return !levels_.empty(); }

 private:
  struct Level {
    bool is_object;
    std::size_t path_length;  // Outside it.
  };

  std::optional<Event> follow_bracket(char bracket);
  std::optional<std::string_view> take_word(std::string_view& text, bool is_last);

  std::uint64_t line_;
  std::vector<Level> levels_;
  std::string path_;
  std::uint64_t path_version_ = 1;
  std::string_view scalar_;
  bool expects_key_ = false;
};

}  // namespace rngaudit::input
