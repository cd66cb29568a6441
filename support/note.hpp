#pragma once

#include <concepts>
#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "support/text.hpp"

namespace rngaudit::inline support {

// One entry of a catalogue of notes. In its words,
//
//   {count}              is the value of that name,
//   {count:,}            the same with thousands set apart, and {bytes:size} a size such as 4 KiB,
//   {count:#run}         "1 run" or "2 runs",
//   {part:.1f}           a real in that format of {fmt}, and
//   {name?these|those}   `these` if the value is given and is not false, 0 or empty. `|those` may
//                        be left out, and both may hold further fields.
struct NoteKind {
  std::string_view name;
  std::string_view words;
};

// A number must be disclosed. One that comes from the source is given as a Text, which hides it.
struct NoteValue {
  using Data = std::variant<bool, std::uint64_t, double, Text>;

  NoteValue(std::string key, Text text) : name(std::move(key)), data(std::move(text)) {}
  template <std::same_as<bool> Flag>
  NoteValue(std::string key, Flag flag) : name(std::move(key)), data(flag) {}
  template <std::integral Count>
  NoteValue(std::string key, Disclosed<Count> count)
      : name(std::move(key)), data(static_cast<std::uint64_t>(count.value)) {}
  NoteValue(std::string key, Disclosed<double> real) : name(std::move(key)), data(real.value) {}

  bool operator==(const NoteValue&) const = default;

  std::string name;
  Data data;
};

// A fact that the user should know. Code asks for its kind, and never looks into its words.
class Note {
 public:
  Note(const NoteKind& kind, std::vector<NoteValue> values = {});

  // One that was saved keeps its words, whether or not this release knows its kind.
  Note(std::string kind, std::vector<NoteValue> values, const std::string& words)
      : kind_(std::move(kind)), values_(std::move(values)), words_(disclosed(words)) {}

  bool is(const NoteKind& kind) const { return kind_ == kind.name; }
  const std::string& kind() const { return kind_; }
  const std::vector<NoteValue>& values() const { return values_; }
  const std::string& words(Secrecy secrecy) const { return words_.revealed(secrecy); }

  bool operator==(const Note&) const = default;

 private:
  std::string kind_;
  std::vector<NoteValue> values_;
  Text words_;
};

}  // namespace rngaudit::inline support
