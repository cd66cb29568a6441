#include "input/text/log_fields.hpp"

#include <algorithm>

#include "input/text/lines.hpp"
#include "input/text/parse_number.hpp"
#include "input/text/symbol_stream.hpp"

namespace rngaudit::input {
namespace {

struct LogToken {
  enum class Kind { kWord, kTime, kNumber };

  Kind kind;
  std::size_t length;
  std::size_t unit_length = 0;  // Of the letters at the end of a number, such as "ms".
};

bool is_word_letter(char letter) { return is_digit(letter) || is_letter(letter) || letter == '_'; }
bool is_hex_letter(char letter) { return symbol_value(Alphabet::kHex, letter) >= 0; }

template <class Test>
std::size_t leading(std::string_view text, Test test) {
  return std::ranges::find_if_not(text, test) - text.begin();
}

// "3f:a9:00:c1:7e", which has more parts than a time.
std::size_t length_of_joined_bytes(std::string_view text) {
  std::size_t at = 0;
  while (leading(text.substr(at), is_hex_letter) == 2 && text.substr(at + 2).starts_with(':'))
    at += 3;
  return at >= 9 && leading(text.substr(at), is_word_letter) == 2 ? at + 2 : 0;
}

// A time or a date in any order, or an address: "12:00:01,250", "2024-03-01T12:00Z", "1.3.2024".
std::size_t length_of_time(std::string_view text) {
  const auto joins = [&](std::size_t at, std::string_view marks) {
    return at + 1 < text.size() && is_among(text[at], marks) && is_digit(text[at + 1]);
  };
  std::size_t at = leading(text, is_digit);
  if (at == 0 || at > 4) return 0;
  if (!joins(at, ":/-") &&
      !(joins(at, ".") && joins(at + 1 + leading(text.substr(at + 1), is_digit), ".")))
    return 0;
  while (joins(at, ":/-.,+T")) at += 1 + leading(text.substr(at + 1), is_digit);
  return at + (text.substr(at).starts_with('Z') ? 1 : 0);
}

// "-3fa" or "-c0": a sign before a word of hexadecimal digits.
std::size_t length_of_signed_hex(std::string_view text) {
  if (!text.starts_with('-')) return 0;
  const std::size_t digits = leading(text.substr(1), is_hex_letter);
  return digits > 0 && digits == leading(text.substr(1), is_word_letter) ? 1 + digits : 0;
}

// `text` starts with a letter, a digit, or a number's sign or point.
LogToken first_log_token(std::string_view text) {
  using Kind = LogToken::Kind;
  if (const std::size_t length = length_of_joined_bytes(text)) return {Kind::kNumber, length};
  if (const std::size_t length = length_of_time(text)) return {Kind::kTime, length};
  engines::Number number;
  const char* const end = parse_number(text.data(), {}, number);
  const std::size_t numeric = end == nullptr ? 0 : end - text.data();
  if (const std::size_t hex = length_of_signed_hex(text); hex > numeric)
    return {Kind::kNumber, hex};
  const std::size_t length =
      std::max<std::size_t>(numeric + leading(text.substr(numeric), is_word_letter), 1);
  if (length == numeric) return {Kind::kNumber, length};
  const std::string_view word = text.substr(0, length);
  const std::string_view digits =
      word.substr(word.starts_with("0x") || word.starts_with("0X") ? 2 : 0);
  const char after = length < text.size() ? text[length] : '\n';
  const bool is_key = is_letter(word[0]) && (after == '=' || (is_among(after, ":[") && length < 5));
  if (!is_key && std::ranges::all_of(digits, is_hex_letter)) return {Kind::kNumber, length};
  if (numeric > 0 && std::ranges::all_of(word.substr(numeric), is_letter))
    return {Kind::kNumber, length, length - numeric};
  return {Kind::kWord, length};
}

bool starts_log_token(std::string_view line, std::size_t at) {
  if (is_word_letter(line[at])) return true;
  const bool is_free = at == 0 || (!is_word_letter(line[at - 1]) && !is_among(line[at - 1], ".-"));
  if (!is_free || !is_among(line[at], "+-.")) return false;
  const std::string_view rest =
      line.substr(at + (line[at] != '.' && line.substr(at + 1).starts_with('.') ? 2 : 1));
  return (!rest.empty() && is_digit(rest[0])) || length_of_signed_hex(line.substr(at)) > 0;
}

void add_log_field(std::vector<LogField>& fields, LogField field) {
  // In "x17 = 5", the digits count the lines.
  field.key = field.label.substr(0, field.label.find_last_not_of("0123456789") + 1);
  field.key += field.follows_text ? '\n' : '\r';
  for (const char letter : field.lead) {
    if (letter != ' ' && letter != '\r') field.key += letter;
  }
  constexpr std::size_t kMostFields = 64;
  if (fields.size() == kMostFields) return;
  field.key += '\n';
  field.key += static_cast<char>(std::ranges::count_if(
      fields, [&](const LogField& other) { return other.key.starts_with(field.key); }));
  fields.push_back(std::move(field));
}

}  // namespace

void split_log_line(std::string_view line, std::vector<LogField>& fields) {
  using Kind = LogToken::Kind;
  fields.clear();
  LogField next;
  bool is_in_run = false;  // The last token was a number, which the next may join.
  for (std::size_t end = 0;;) {
    std::size_t start = end;
    while (start < line.size() && !starts_log_token(line, start)) ++start;
    next.lead = line.substr(end, start - end);
    if (start == line.size()) {
      next.is_number = false;
      next.text = next.tail = {};
      if (!next.label.empty()) add_log_field(fields, next);
      return;
    }
    const LogToken token = first_log_token(line.substr(start));
    const std::string_view word = line.substr(start, token.length);
    end = start + word.size();
    next.is_number = token.kind == Kind::kNumber;
    next.text = word.substr(0, word.size() - token.unit_length);
    next.tail = word.substr(next.text.size());
    if (is_in_run && next.is_number && next.tail.empty() && trimmed(next.lead, " \t,;").empty()) {
      fields.back().text = {fields.back().text.data(), word.data() + word.size()};
      continue;
    }
    if (is_in_run && token.kind == Kind::kWord && fields.back().label.empty())
      fields.back().tail = word;
    const std::size_t count = fields.size();
    const bool is_last = trimmed(line.substr(end)).empty();
    if (next.is_number ||
        (token.kind == Kind::kWord &&
         (is_digit(word[0]) || (is_last && (!next.label.empty() || is_missing_value(word)))))) {
      add_log_field(fields, next);
    }
    is_in_run = next.is_number && next.tail.empty() && fields.size() > count;
    next.label = token.kind == Kind::kWord ? word : "";
    next.follows_text = next.follows_text || token.kind != Kind::kNumber;
  }
}

}  // namespace rngaudit::input
