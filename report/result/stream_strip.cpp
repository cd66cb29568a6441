#include "report/result/stream_strip.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "audit/findings/coverage.hpp"
#include "audit/findings/findings.hpp"
#include "audit/findings/places.hpp"
#include "report/wording.hpp"
#include "support/phrases.hpp"
#include "support/units.hpp"

namespace rngaudit::report {
namespace {

constexpr std::size_t kMostPlaces = 8;
constexpr double kTestedPartOfUnknown = 0.85;  // Of the strip, when the input's length is unknown.

// The most telling first, without those that overlap a more telling one.
audit::Statistics local_flaws(const battery::RunResult& result) {
  audit::Statistics flaws;
  for (const audit::TestStatistics& test : audit::findings_of(result)) {
    for (const battery::StatisticResult* statistic : test.statistics) {
      const auto overlaps = [&](auto* other) { return statistic->where->overlaps(*other->where); };
      if (statistic->where && flaws.size() < kMostPlaces && std::ranges::none_of(flaws, overlaps)) {
        flaws.push_back(statistic);
      }
    }
  }
  return flaws;
}

}  // namespace

doc::Strip stream_strip(const battery::RunResult& result) {
  const bool is_partial = audit::leaves_input_unread(result);
  const auto length = result.source.length;
  const auto tested = static_cast<double>(result.values);
  const double whole = !is_partial ? tested
                       : length    ? static_cast<double>(*length)
                                   : tested / kTestedPartOfUnknown;
  doc::Strip strip{"The stream, from its first value to its last"};
  if (!result.source.is_recording && !length) strip.title = "The stream, as far as it was drawn";
  strip.parts.push_back({0,
                         tested / whole,
                         {fmt::format("Tested: {} ({})", format_size(result.bytes),
                                      count_of(result.values, "value"))}});
  if (is_partial) {
    const std::string rest =
        length ? fmt::format("the last {}", count_of(*length - result.values, "value"))
               : "whatever follows (not to scale)";
    const bool is_missing = result.stop == battery::Stop::kEndOfInput;
    strip.parts.push_back(
        {tested / whole, 1, {(is_missing ? "Missing: " : "Not read: ") + rest, doc::Tone::kMuted}});
  }
  for (const battery::StatisticResult* statistic : local_flaws(result)) {
    const doc::Text verdict = verdict_label(*statistic);
    strip.parts.push_back(
        {static_cast<double>(statistic->where->first) / whole,
         (static_cast<double>(statistic->where->last) + 1) / whole,
         {fmt::format("{} {}: {}", verdict.text, statistic->id, audit::place_phrase(*statistic)),
          verdict.tone}});
  }
  return strip;
}

}  // namespace rngaudit::report
