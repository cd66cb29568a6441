#include "input/text/log_pattern.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "engines/note_kinds.hpp"
#include "input/text/column_names.hpp"
#include "input/text/line_rewriter.hpp"
#include "input/text/log_fields.hpp"
#include "support/error.hpp"

namespace rngaudit::input {
namespace {

// One field, over the lines of the sample that have it.
struct FieldSample {
  LogField first;
  Line first_line;
  std::size_t place = 0;  // Among the fields of that line.
  std::vector<std::string_view> texts;

  bool is_keyed() const {
    return first.lead.find_first_of(first.label.empty() ? "=>" : "=>:") != first.lead.npos;
  }
  bool has_several_numbers() const { return first.text.find_first_of(" \t,;") != first.text.npos; }
};

// In any base, without knowing which.
bool is_smaller_number(std::string_view a, std::string_view b) {
  return std::pair(std::min(a.find('.'), a.size()), a) <
         std::pair(std::min(b.find('.'), b.size()), b);
}

// Counters and clocks seldom fall, and constants never do.
bool falls_often(const std::vector<std::string_view>& texts, bool takes_last) {
  const auto number_of = [&](std::string_view text) {
    return takes_last ? text.substr(text.find_last_of(" \t,;") + 1)
                      : text.substr(0, text.find_first_of(" \t,;"));
  };
  std::size_t falls = 0;
  std::size_t rises = 0;
  for (std::size_t i = 1; i < texts.size(); ++i) {
    falls += is_smaller_number(number_of(texts[i]), number_of(texts[i - 1])) ? 1 : 0;
    rises += is_smaller_number(number_of(texts[i - 1]), number_of(texts[i])) ? 1 : 0;
  }
  return 8 * falls > rises;
}

bool holds_data(const FieldSample& field) {
  const auto has_digit = [](std::string_view text) { return std::ranges::any_of(text, is_digit); };
  return std::ranges::any_of(field.texts, has_digit) &&
         (falls_often(field.texts, false) || falls_often(field.texts, true));
}

// Those that are in three lines or more, in the order in which they first occur.
std::vector<FieldSample> sample_fields(std::span<const Line> lines) {
  std::map<std::string, FieldSample> by_key;
  std::vector<LogField> fields;
  for (const Line& line : lines) {
    split_log_line(line.text, fields);
    for (std::size_t place = 0; place < fields.size(); ++place) {
      const LogField& field = fields[place];
      if (!field.is_number) continue;
      FieldSample& sample = by_key[field.key + std::string(field.tail)];
      if (sample.texts.empty()) sample = {field, line, place};
      sample.texts.push_back(field.text);
    }
  }
  std::vector<FieldSample> samples;
  for (auto& [key, sample] : by_key) {
    if (sample.texts.size() >= 3) samples.push_back(std::move(sample));
  }
  std::ranges::sort(samples, {}, [](const FieldSample& field) { return field.first.text.data(); });
  return samples;
}

// The fields with data, but for those of rare messages. A stuck or counting source has none, and
// then it is the last of the commonest.
std::vector<FieldSample> candidate_fields(const std::vector<FieldSample>& fields) {
  const auto count_of = [](const FieldSample& field) { return field.texts.size(); };
  const std::size_t most = count_of(std::ranges::max(fields, {}, count_of));
  std::vector<FieldSample> chosen;
  for (const FieldSample& field : fields) {
    if (16 * count_of(field) >= most && holds_data(field)) chosen.push_back(field);
  }
  for (auto field = fields.rbegin(); chosen.empty(); ++field) {
    if (2 * count_of(*field) > most) chosen.push_back(*field);
  }
  return chosen;
}

// In "seq=7 value=", the counter is not what the user wants tested.
void refuse_empty_field(const Line& line, const std::string& name) {
  std::vector<LogField> fields;
  split_log_line(line.text, fields);
  for (const LogField& field : fields) {
    if (field.is_number || field.lead.find_first_of("=:") == field.lead.npos) continue;
    if (!field.text.empty() && !is_missing_value(field.text)) continue;
    throw Error(say(
        "{} has no values after {}, and its other numbers only count or stay the same. Check how "
        "it was written; to test one of those, give --column.",
        disclosed(name), quoted_text(field.label)));
  }
}

// Cells of a table have delimiters before them, or a header above them that names each.
bool is_in_log(const FieldSample& field, std::span<const Line> lines) {
  if (field.is_keyed()) return true;
  const std::string_view before(field.first_line.text.data(), field.first.text.data());
  const bool has_delimiter =
      before.find_first_of(";|\t\"") != before.npos || field.first.lead.find(',') != before.npos ||
      (!field.first.label.empty() && field.first.text.find_first_of(",;\t") != before.npos);
  return field.first.follows_text && !has_delimiter &&
         !(field.has_several_numbers() && field.first_line.number != lines[0].number);
}

// "red 5" and "blue 3" are rows of a table, however rare one of the names is.
bool is_one_of_several_names(const FieldSample& field, const std::vector<FieldSample>& fields) {
  return !field.is_keyed() && !field.first.label.empty() &&
         std::ranges::any_of(fields, [&](const FieldSample& other) {
           return other.first.key != field.first.key && other.place == field.place &&
                  !other.first.label.empty() && other.first.lead == field.first.lead &&
                  holds_data(other);
         });
}

Text describe_field(const FieldSample& field) {
  const std::string_view lead = field.first.lead;
  return quoted_text(trimmed({field.first.label.empty() ? lead.data() : field.first.label.data(),
                              lead.data() + lead.size()}));
}

[[noreturn]] void ask_for_field(const std::vector<FieldSample>& fields, const std::string& name) {
  std::vector<Text> names;
  names.reserve(fields.size());
  for (const FieldSample& field : fields)
    names.push_back(say("{} (after {})", disclosed(names.size() + 1), describe_field(field)));
  throw Error(
      say("{} is a log with several fields of numbers: {}. Choose one with --column NAME "
          "or --column N, or read them all with --column all.",
          disclosed(name), list_choices(names)));
}

LogPattern pattern_of(const std::vector<FieldSample>& fields, std::span<const Line> lines,
                      bool takes_column) {
  LogPattern pattern{.takes_column = takes_column, .has_several_fields = fields.size() > 1};
  for (const FieldSample& field : fields) pattern.tails[field.first.key] = field.first.tail;
  const FieldSample& field = fields[0];
  std::vector<NoteValue> values = {{"value", quotable(field.first.text)},
                                   {"line", disclosed(field.first_line.number)},
                                   {"several_fields", pattern.has_several_fields}};
  if (!pattern.has_several_fields && field.texts.size() < lines.size()) {
    values.emplace_back("skipped", disclosed(lines.size() - field.texts.size()));
    values.emplace_back("lines", disclosed(lines.size()));
  }
  pattern.notes.emplace_back(notes::kLog, std::move(values));
  return pattern;
}

class LogValues final : public LineRewriter {
 public:
  LogValues(engines::ByteReader reader, LogPattern pattern)
      : LineRewriter(std::move(reader)), pattern_(std::move(pattern)) {}

 private:
  void rewrite(std::string_view line, std::string& out) override {
    constexpr std::size_t kMostOtherLines = 1000;
    const std::size_t start = out.size();
    if (!starts_comment(trimmed(line))) take_values(line, out);
    if (out.size() > start) {
      has_begun_ = true;
      other_lines_ = 0;
    } else if (has_begun_ && std::ranges::any_of(line, is_digit) &&
               ++other_lines_ == kMostOtherLines) {
      refuse(
          "the last 1,000 lines with numbers do not follow the log's pattern. If it changes, test "
          "each part by itself.");
    }
    out += '\n';
  }

  void take_values(std::string_view line, std::string& out) {
    split_log_line(line, fields_);
    for (const LogField& field : fields_) {
      const auto tail = pattern_.tails.find(field.key);
      if (tail == pattern_.tails.end()) continue;
      if (field.is_number && field.tail == tail->second) {
        out += field.text;
        if (pattern_.has_several_fields) out += ' ';
      } else if (has_begun_ && !is_other_message(field)) {
        if (field.text.empty()) refuse("the value is missing. Fill it in, or remove the line.");
        const std::string word = std::string(field.text).append(field.tail);
        refuse(quoted_text(word) + " is not a number. Correct or remove it.", word);
      }
    }
  }

  // "12:00:07 -> 3 networks found".
  static bool is_other_message(const LogField& field) {
    return field.is_number && field.label.empty() &&
           field.tail.data() != field.text.data() + field.text.size();
  }

  LogPattern pattern_;
  std::vector<LogField> fields_;
  bool has_begun_ = false;
  std::size_t other_lines_ = 0;
};

}  // namespace

std::optional<LogPattern> detect_log(std::span<const Line> lines, const InputRequest& request,
                                     const std::string& name) {
  constexpr std::size_t kMostKeys = 6;
  const auto has_marks = [](const Line& line) {
    return line.text.find_first_not_of("0123456789.,+-eE \t\r") != line.text.npos;
  };
  const std::string_view format = request.format ? request.format->name : "";
  if (format == "base64" || std::ranges::count_if(lines, has_marks) < 3) return {};
  const std::vector<FieldSample> fields = sample_fields(lines);
  if (fields.empty()) return {};
  const std::optional<std::string>& wanted = request.options.column;
  for (const FieldSample& field : fields) {
    if (wanted && field.is_keyed() && equal_ignoring_case(field.first.label, *wanted))
      return pattern_of({field}, lines, true);
  }
  const std::vector<FieldSample> chosen = candidate_fields(fields);
  const auto is_fit = [&](const FieldSample& field) {
    return is_in_log(field, lines) && !is_one_of_several_names(field, fields) &&
           (field.is_keyed() || (chosen.size() == 1 && !wanted));
  };
  const auto is_common = [&](const FieldSample& field) {
    return 8 * field.texts.size() >= lines.size();
  };
  if (chosen.size() > kMostKeys || !std::ranges::all_of(chosen, is_fit) ||
      std::ranges::none_of(chosen, is_common))
    return {};
  if (!wanted && !holds_data(chosen[0])) refuse_empty_field(chosen[0].first_line, name);
  if (chosen.size() == 1) return pattern_of(chosen, lines, false);
  if (wanted == "all") return pattern_of(chosen, lines, true);
  if (const auto index = column_index(wanted.value_or(""), chosen.size()))
    return pattern_of({chosen[*index]}, lines, true);
  ask_for_field(chosen, name);
}

engines::ByteReader values_of_log(engines::ByteReader reader, const LogPattern& pattern) {
  std::string name = reader.name();
  return {std::make_unique<LogValues>(std::move(reader), pattern), std::move(name)};
}

}  // namespace rngaudit::input
