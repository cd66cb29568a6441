#include "support/note.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "support/phrases.hpp"
#include "support/units.hpp"

namespace rngaudit::inline support {
namespace {

// The place of the first `mark` that is not within a field, or else the length.
std::size_t find_outside_fields(std::string_view words, char mark) {
  std::size_t at = 0;
  for (int depth = 0; at < words.size() && (depth > 0 || words[at] != mark); ++at)
    depth += words[at] == '{' ? 1 : words[at] == '}' ? -1 : 0;
  return at;
}

// False, 0 and an empty text are the defaults of their types.
bool is_set(const NoteValue::Data& data) {
  return std::visit([]<class T>(const T& value) { return value != T(); }, data);
}

Text value_words(const NoteValue::Data& data, std::string_view style) {
  if (const auto* const text = std::get_if<Text>(&data)) return *text;
  if (const auto* const real = std::get_if<double>(&data))
    return disclosed(fmt::format(fmt::runtime(fmt::format("{{{}}}", style)), *real));
  const std::uint64_t count = std::get<std::uint64_t>(data);
  if (style.starts_with(":#")) return disclosed(count_of(count, style.substr(2)));
  return disclosed(style == ":,"      ? format_count(count)
                   : style == ":size" ? format_size(count)
                                      : std::to_string(count));
}

Text fill_in(std::string_view words, const std::vector<NoteValue>& values);

// `field` is what stands between two braces.
Text field_words(std::string_view field, const std::vector<NoteValue>& values) {
  const std::string_view name = field.substr(0, field.find_first_of(":?"));
  std::string_view rest = field.substr(name.size());
  const auto value = std::ranges::find(values, name, &NoteValue::name);
  if (rest.starts_with('?')) {
    rest.remove_prefix(1);
    const std::size_t bar = find_outside_fields(rest, '|');
    const bool holds = value != values.end() && is_set(value->data);
    return fill_in(holds ? rest.substr(0, bar) : rest.substr(std::min(bar + 1, rest.size())),
                   values);
  }
  if (value == values.end()) throw std::logic_error(fmt::format("a note lacks its '{}'", name));
  return value_words(value->data, rest);
}

Text fill_in(std::string_view words, const std::vector<NoteValue>& values) {
  Text text;
  for (std::size_t open = 0; (open = words.find('{')) != words.npos;) {
    text += disclosed(std::string(words.substr(0, open)));
    words.remove_prefix(open + 1);
    const std::size_t close = find_outside_fields(words, '}');
    text += field_words(words.substr(0, close), values);
    words = words.substr(close + 1);
  }
  return text + disclosed(std::string(words));
}

}  // namespace

Note::Note(const NoteKind& kind, std::vector<NoteValue> values)
    : kind_(kind.name), values_(std::move(values)), words_(fill_in(kind.words, values_)) {}

}  // namespace rngaudit::inline support
