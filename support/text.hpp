#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

// Words and numbers that know whether they may give away a value of the source, which may be a live
// secret. Whatever is not a literal, and has not been marked with `disclosed`, counts as one.
namespace rngaudit::inline support {

enum class Secrecy { kShowValues, kHideValues };

// What stands in a text in place of a part that is hidden.
inline constexpr std::string_view kHiddenMark = "[hidden]";

template <class T>
struct Disclosed {
  T value;
};

// Vouches that no value of the source can be read from this: a count, a place, a parameter.
template <class T>
Disclosed<T> disclosed(T value) {
  return {std::move(value)};
}

// A number or a series that a report leaves out under Secrecy::kHideValues, unless it is disclosed.
template <class T>
class Guarded {
 public:
  Guarded() = default;
  Guarded(T value) : value_(std::move(value)), is_disclosed_(false) {}
  Guarded(Disclosed<T> open) : value_(std::move(open.value)) {}

  // For computing with. What is made of it is guarded anew.
  const T& operator*() const { return value_; }
  const T* operator->() const { return &value_; }

  // For a report: a default T, if it is hidden.
  T revealed(Secrecy secrecy) const { return is_hidden(secrecy) ? T() : value_; }
  bool is_hidden(Secrecy secrecy) const {
    return secrecy == Secrecy::kHideValues && !is_disclosed_;
  }

 private:
  T value_{};
  bool is_disclosed_ = true;
};

// Words for the user. Only the code that makes a result or prints an error calls `revealed`.
class Text {
 public:
  Text() = default;
  Text(const char* literal) : shown_(literal), hidden_(literal) {}
  Text(std::string guarded);
  Text(const Disclosed<std::string>& open) : shown_(open.value), hidden_(open.value) {}

  bool empty() const { return shown_.empty(); }
  bool has_hidden_part() const { return shown_ != hidden_; }
  bool is_all_hidden() const { return hidden_ == kHiddenMark; }

  const std::string& revealed(Secrecy secrecy) const {
    return secrecy == Secrecy::kHideValues ? hidden_ : shown_;
  }

  // The same words, with `substitute` for all of them when values are hidden.
  Text or_else(const Text& substitute) const { return {shown_, substitute.hidden_}; }

  Text& operator+=(const Text& more);
  friend Text operator+(Text text, const Text& more) { return text += more; }
  bool operator==(const Text&) const = default;

  // For `say`.
  static Text formatted(fmt::string_view format, fmt::format_args shown, fmt::format_args hidden);

 private:
  Text(std::string shown, std::string hidden)
      : shown_(std::move(shown)), hidden_(std::move(hidden)) {}

  std::string shown_;
  std::string hidden_;
};

namespace text_parts {

// Is formatted as kHiddenMark, whatever the specification of its field.
struct Hidden {};

template <class T>
const T& shown(const T& guarded) {
  return guarded;
}
template <class T>
const T& shown(const Disclosed<T>& open) {
  return open.value;
}
inline const std::string& shown(const Text& text) { return text.revealed(Secrecy::kShowValues); }

template <class T>
auto hidden(const T& part) {
  if constexpr (std::is_convertible_v<const T&, const char*>) {
    return std::string_view(part);
  } else {
    return Hidden();
  }
}
template <class T>
const T& hidden(const Disclosed<T>& open) {
  return open.value;
}
inline const std::string& hidden(const Text& text) { return text.revealed(Secrecy::kHideValues); }

template <class... Parts>
struct Format {
  using Checked = fmt::format_string<decltype(shown(std::declval<const Parts&>()))...>;
};

}  // namespace text_parts

// As fmt::format. Each part is hidden with the values, unless it is a literal, a Text or disclosed:
//
//   say("{} comes {} times", value, disclosed(count))    "7 comes 9 times", "[hidden] comes 9
//   times"
template <class... Parts>
Text say(typename text_parts::Format<Parts...>::Checked format, const Parts&... parts) {
  const auto with_hidden = [&](const auto&... hidden_parts) {
    return Text::formatted(format, fmt::make_format_args(text_parts::shown(parts)...),
                           fmt::make_format_args(hidden_parts...));
  };
  return with_hidden(text_parts::hidden(parts)...);
}

// "16,384", disclosed: for a number of things, or a place.
Text count_text(std::uint64_t count);

}  // namespace rngaudit::inline support

template <>
struct fmt::formatter<rngaudit::text_parts::Hidden> {
  // A field within the specification, as in {:.{}f}, takes up an argument.
  constexpr auto parse(format_parse_context& context) {
    auto at = context.begin();
    for (int depth = 0; at != context.end() && (*at != '}' || depth-- > 0); ++at) {
      if (*at != '{') continue;
      ++depth;
      if (at[1] == '}') context.next_arg_id();
    }
    return at;
  }

  auto format(rngaudit::text_parts::Hidden /*part*/, format_context& context) const {
    return fmt::format_to(context.out(), "{}", rngaudit::kHiddenMark);
  }
};
