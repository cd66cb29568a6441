#include "report/wording.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <sstream>

#include "audit/findings/coverage.hpp"
#include "audit/findings/names.hpp"
#include "audit/findings/places.hpp"
#include "battery/config/registry.hpp"
#include "support/phrases.hpp"

namespace rngaudit::report {

std::string format_p(const battery::StatisticResult& statistic) {
  if (statistic.verdict == battery::StatisticVerdict::kSkipped) return "";
  if (statistic.p_value > 0.999 && statistic.log10_p < -3)
    return "1 - " + format_power_of_ten(statistic.log10_p);
  if (statistic.p_value >= 0.001) return fmt::format("{:.4f}", statistic.p_value);
  // A standard's own p-value can be 0 where the tail behind the verdict is not tiny.
  if (statistic.p_value == 0 && statistic.log10_p > -300) return "0";
  return format_power_of_ten(statistic.p_value > 1e-300 ? std::log10(statistic.p_value)
                                                        : statistic.log10_p);
}

std::string format_statistic(double value) {
  const bool long_whole = std::abs(value) >= 1e4 && std::abs(value) < 1e10;
  return long_whole ? fmt::format("{:.0f}", value) : fmt::format("{:.5g}", value);
}

std::string format_duration(double seconds) {
  if (seconds < 0.9995) return fmt::format("{:.3g} ms", seconds * 1000);
  if (seconds < 120) return fmt::format("{:.3g} s", seconds);
  if (seconds < 7200) return fmt::format("{:.3g} min", seconds / 60);
  return fmt::format("{:.1f} h", seconds / 3600);
}

std::vector<std::string> lines_of(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

doc::Text verdict_label(const battery::StatisticResult& statistic) {
  if (statistic.verdict == battery::StatisticVerdict::kSkipped)
    return {"skipped", doc::Tone::kMuted};
  if (statistic.verdict == battery::StatisticVerdict::kPass) return {"pass", doc::Tone::kGood};
  if (statistic.verdict == battery::StatisticVerdict::kSuspect)
    return {"suspect", doc::Tone::kWarning};
  if (statistic.tolerated) return {"tolerated", doc::Tone::kWarning};
  return {"FAIL", doc::Tone::kBad};
}

doc::Text verdict_label(battery::Verdict verdict) {
  using doc::Tone;
  constexpr std::array kTones = {Tone::kGood, Tone::kWarning, Tone::kBad, Tone::kWarning,
                                 Tone::kBad};
  std::string word(audit::name_of(verdict));
  for (char& letter : word) letter = static_cast<char>(letter - 'a' + 'A');
  return {word, kTones.at(static_cast<std::size_t>(verdict))};
}

doc::Text finding_label(const battery::StatisticResult& statistic) {
  doc::Text label = verdict_label(statistic);
  if (statistic.severity && statistic.verdict == battery::StatisticVerdict::kFail) {
    label.text += fmt::format(" ({})", audit::name_of(*statistic.severity));
  }
  return label;
}

std::string finding_line(const battery::StatisticResult& statistic) {
  return fmt::format("{} [{}, p = {}]",
                     statistic.finding.empty() ? "Too extreme." : audit::placed_finding(statistic),
                     statistic.id, format_p(statistic));
}

std::string consequences_line(const std::vector<audit::TestStatistics>& consequences) {
  std::vector<std::string> failing;
  for (const audit::TestStatistics& test : consequences) {
    if (test.statistics[0]->verdict == battery::StatisticVerdict::kFail)
      failing.push_back(test.test);
  }
  const std::size_t count = failing.size();
  const std::size_t suspect = consequences.size() - count;
  const std::string unusual = fmt::format("look{} unusual", suspect == 1 ? "s" : "");
  if (count == 0)
    return fmt::format("{} {}, perhaps for the same reason.", count_of(suspect, "other test"),
                       unusual);
  constexpr std::size_t kMostNames = 6;
  if (count > kMostNames) {
    failing.resize(kMostNames - 1);
    failing.push_back(fmt::format("{} more", count - failing.size()));
  }
  return fmt::format("{} {} could with this flaw alone: {}.{}", count_of(count, "other test"),
                     count == 1 ? "fails too, as it" : "fail too, as they", join_words(failing),
                     suspect > 0 ? fmt::format(" {} more {}.", suspect, unusual) : "");
}

const std::string& remark_of(const battery::StatisticResult& statistic) {
  return statistic.verdict == battery::StatisticVerdict::kSkipped ? statistic.reason
                                                                  : statistic.note;
}

std::string meaning_of_test(const std::string& test) {
  const battery::CheckType* type = battery::find_check_type(test);
  return type == nullptr ? "" : type->summary;
}

std::string_view stop_phrase(const battery::RunResult& result) {
  const bool is_partial = audit::leaves_input_unread(result);
  if (result.stop == battery::Stop::kEndOfInput && is_partial) return "the input is cut short";
  if (result.stop == battery::Stop::kBudget) {
    if (result.source.is_recording && !is_partial) return "the whole input";
    if (result.checks_finished) return "all that these tests read";
    if (is_partial) return "stopped at the budget";
  }
  constexpr std::array kPhrases = {"the whole budget",
                                   "the whole input",
                                   "stopped at the first failure",
                                   "stopped at the time limit",
                                   "interrupted",
                                   "stopped by an error",
                                   "still running"};
  return kPhrases.at(static_cast<std::size_t>(result.stop));
}

}  // namespace rngaudit::report
