#include "audit/json/json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "support/printable.hpp"

namespace rngaudit::audit {
namespace {

void append_json_string(std::string& out, const std::string& text) {
  out += '"';
  for (const char c : valid_utf8(text)) {
    if (c == '"' || c == '\\') {
      out += {'\\', c};
    } else if (c == '<' || c == '\x7f' || static_cast<unsigned char>(c) < 0x20) {
      out += fmt::format("\\u{:04x}", static_cast<int>(c));
    } else {
      out += c;
    }
  }
  out += '"';
}

void append_json_real(std::string& out, double number) {
  // JSON has no words for infinity and NaN, and one of them must not make a whole file unreadable.
  constexpr double kLargest = std::numeric_limits<double>::max();
  number = std::isnan(number) ? 0 : std::clamp(number, -kLargest, kLargest) + 0.0;
  std::array<char, 32> digits{};
  // Whole numbers from 2^53 on get an exponent, so that no reader takes them for exact integers.
  char* const end =
      std::abs(number) < 0x1p53
          ? std::to_chars(digits.begin(), digits.end(), number).ptr
          : std::to_chars(digits.begin(), digits.end(), number, std::chars_format::scientific).ptr;
  out.append(digits.data(), end);
}

void append_json(std::string& out, const Json& json, std::size_t indent) {
  if (json.is_string()) return append_json_string(out, json.get_ref<const std::string&>());
  if (json.is_number_float()) return append_json_real(out, json.get<double>());
  if (!json.is_structured() || json.empty()) {
    out += json.dump();
    return;
  }
  const bool on_one_line = json.is_array() && json.front().is_number();
  out += json.is_array() ? '[' : '{';
  for (auto item = json.begin(); item != json.end(); ++item) {
    if (item != json.begin()) out += ',';
    if (!on_one_line) out.append("\n").append(indent + 2, ' ');
    if (json.is_object()) {
      append_json_string(out, item.key());
      out += ": ";
    }
    append_json(out, *item, indent + 2);
  }
  if (!on_one_line) out.append("\n").append(indent, ' ');
  out += json.is_array() ? ']' : '}';
}

}  // namespace

std::string to_text(const Json& json) {
  std::string out;
  append_json(out, json, 0);
  out += '\n';
  return out;
}

Json parse_json(const std::string& text) {
  // An ordered object copies its members as it grows, and copying recurses.
  constexpr int kDeepest = 64;
  const auto limit_depth = [](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
    if (depth > kDeepest) throw Error("it is nested too deeply");
    return true;
  };
  try {
    return Json::parse(text, limit_depth);
  } catch (const Json::parse_error& error) {
    if (text.empty()) throw Error("it is empty");
    if (error.byte > text.size()) throw Error("its JSON is cut short");
    throw Error(fmt::format("it is not valid JSON at byte {}", error.byte));
  } catch (const Json::out_of_range&) {
    throw Error("it holds a number that is too large");
  }
}

Field Field::operator[](const std::string& key) const {
  if (auto field = find(key)) return *std::move(field);
  throw Error(fmt::format("'{}' is missing", printable(path_to(key))));
}

std::optional<Field> Field::find(const std::string& key) const {
  if (!json_->is_object()) refuse("is not an object");
  const auto found = json_->find(key);
  if (found == json_->end() || found->is_null()) return {};
  return Field(*found, path_to(key));
}

std::vector<Field> Field::items() const {
  if (!json_->is_array()) refuse("is not a list");
  std::vector<Field> fields;
  for (const Json& item : *json_) {
    fields.emplace_back(item, fmt::format("{}[{}]", path_, fields.size()));
  }
  return fields;
}

std::vector<std::string> Field::keys() const {
  if (!json_->is_object()) refuse("is not an object");
  std::vector<std::string> names;
  for (auto item = json_->begin(); item != json_->end(); ++item) names.push_back(item.key());
  return names;
}

void Field::read(std::string& value) const {
  if (!json_->is_string()) refuse("is not text");
  value = json_->get_ref<const std::string&>();
}

void Field::read(bool& value) const {
  if (!json_->is_boolean()) refuse("is not true or false");
  value = json_->get<bool>();
}

void Field::read(double& value) const {
  if (!json_->is_number()) refuse("is not a number");
  value = json_->get<double>();
}

void Field::read(std::uint64_t& value) const {
  if (!json_->is_number_unsigned()) refuse("is not a count");
  value = json_->get<std::uint64_t>();
}

void Field::read(std::vector<double>& values) const {
  if (!json_->is_array()) refuse("is not a list");
  values.clear();
  for (const Json& item : *json_) {
    if (!item.is_number()) refuse("is not a list of numbers");
    values.push_back(item.get<double>());
  }
}

void Field::read(std::vector<std::string>& values) const {
  values.clear();
  for (const Field& item : items()) item.read(values.emplace_back());
}

void Field::refuse(std::string_view problem) const {
  throw Error(fmt::format("{} {}", path_.empty() ? "it" : "'" + printable(path_) + "'", problem));
}

std::string Field::path_to(const std::string& key) const {
  return path_.empty() ? key : path_ + "." + key;
}

}  // namespace rngaudit::audit
