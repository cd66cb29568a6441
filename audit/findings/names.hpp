#pragma once

#include <array>
#include <string_view>

#include "battery/result.hpp"
#include "battery/run/calibration.hpp"

namespace rngaudit::audit {

// The words of the JSON format, which every other report uses too, in the order of each enum.
constexpr auto names_of(battery::Verdict /*kind*/) {
  return std::array{"pass", "suspect", "fail", "incomplete", "error"};
}
constexpr auto names_of(battery::StatisticVerdict /*kind*/) {
  return std::array{"skipped", "pass", "suspect", "fail"};
}
constexpr auto names_of(battery::Severity /*kind*/) { return std::array{"minor", "major"}; }
constexpr auto names_of(battery::BoundSubject /*kind*/) {
  return std::array{"source", "reading", "offsets", "ranks", "streams", "first-outputs", "sample"};
}
constexpr auto names_of(battery::Stop /*kind*/) {
  return std::array{"budget",      "end-of-input", "failure", "time-limit",
                    "interrupted", "error",        "running"};
}
constexpr auto names_of(engines::Domain::Kind /*kind*/) {
  return std::array{"bits", "range", "real"};
}
constexpr auto names_of(engines::InputPlace::Unit /*kind*/) {
  return std::array{"byte", "decompressed-byte", "line"};
}
constexpr auto names_of(engines::Trait /*kind*/) { return engines::kTraitNames; }
constexpr auto names_of(engines::Origin /*kind*/) { return std::array{"declared", "inferred"}; }
constexpr auto names_of(Fault::Kind /*kind*/) {
  return std::array{"other", "generator", "doubtful-reading"};
}
constexpr auto names_of(FaultPlace::Unit /*kind*/) {
  return std::array{"byte", "line", "value", "sample"};
}
constexpr auto names_of(battery::Honesty /*kind*/) {
  return std::array{"uniform", "conservative", "too-small", "skipped"};
}

template <class Enum>
constexpr std::string_view name_of(Enum value) {
  return names_of(value).at(static_cast<std::size_t>(value));
}

}  // namespace rngaudit::audit
