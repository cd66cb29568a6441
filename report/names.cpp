#include "report/names.hpp"

#include <array>

namespace rngaudit {

std::string_view name_of(Verdict verdict) {
  constexpr std::array kNames = {"pass", "suspect", "fail", "incomplete", "error"};
  return kNames.at(static_cast<std::size_t>(verdict));
}

std::string_view name_of(StatisticVerdict verdict) {
  constexpr std::array kNames = {"skipped", "pass", "suspect", "fail"};
  return kNames.at(static_cast<std::size_t>(verdict));
}

std::string_view name_of(Severity severity) {
  return severity == Severity::kMajor ? "major" : "minor";
}

}  // namespace rngaudit
