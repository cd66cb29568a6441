#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>

#include "audit/findings/names.hpp"
#include "support/error.hpp"

// What every reader and writer of our JSON shares. Only source files may include this header.
namespace rngaudit::audit {

using Json = nlohmann::ordered_json;

// Indented, with each list of numbers on one line. The text is valid UTF-8 whatever the strings
// hold, and has no '<', so it may stand in an HTML script element.
std::string to_text(const Json& json);

// Takes UTF-8, as read_text_file gives it. Throws Error.
Json parse_json(const std::string& text);

// A value of a saved file. Every accessor throws an Error that says where the file is damaged.
class Field {
 public:
  Field(const Json& json, std::string path) : json_(&json), path_(std::move(path)) {}

  Field operator[](const std::string& key) const;
  // Absent when the key is missing or null.
  std::optional<Field> find(const std::string& key) const;
  std::vector<Field> items() const;
  std::vector<std::string> keys() const;
  const Json& json() const { return *json_; }

  void read(std::string& value) const;
  void read(bool& value) const;
  void read(double& value) const;
  void read(std::uint64_t& value) const;
  void read(std::vector<double>& values) const;
  void read(std::vector<std::string>& values) const;

  template <class Enum>
  requires std::is_enum_v<Enum>
  void read(Enum& value) const {
    const auto names = names_of(value);
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (json_->is_string() && json_->get_ref<const std::string&>() == names[i]) {
        value = static_cast<Enum>(i);
        return;
      }
    }
    refuse("is not a word that this release knows");
  }

  template <class T>
  void read(std::optional<T>& value) const {
    read(value.emplace());
  }

  // Leaves `value` as it is when the key is missing.
  template <class T>
  void read_optional(const std::string& key, T& value) const {
    if (const auto field = find(key)) field->read(value);
  }

  [[noreturn]] void refuse(std::string_view problem) const;

 private:
  std::string path_to(const std::string& key) const;

  const Json* json_;
  std::string path_;
};

}  // namespace rngaudit::audit
