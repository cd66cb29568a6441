#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace rngaudit::battery {

using IntegerList = std::vector<std::int64_t>;
using ParameterValue = std::variant<std::int64_t, double, std::string, IntegerList>;

// One parameter of a check. Its type is that of its default.
struct ParameterSpec {
  std::string name;
  ParameterValue default_value;
  std::string meaning;
  double least = 0;                  // The bounds of a number, or of each number in a list.
  double most = 0;                   //
  std::vector<std::string> choices;  // The values that a string may take.
  // For a search's reach: with this value, it finds every major flaw that it can.
  std::optional<std::int64_t> major_reach;
};

// The values of all of a check's parameters, already checked against their specs.
struct Parameters {
  std::map<std::string, ParameterValue> values;

  std::int64_t integer(const std::string& name) const {
    return std::get<std::int64_t>(values.at(name));
  }
  int small_integer(const std::string& name) const { return static_cast<int>(integer(name)); }
  double real(const std::string& name) const { return std::get<double>(values.at(name)); }
  const std::string& text(const std::string& name) const {
    return std::get<std::string>(values.at(name));
  }
  const IntegerList& integers(const std::string& name) const {
    return std::get<IntegerList>(values.at(name));
  }

  bool operator==(const Parameters&) const = default;
};

}  // namespace rngaudit::battery
