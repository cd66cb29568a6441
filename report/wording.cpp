#include "report/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <sstream>

#include "battery/registry.hpp"
#include "report/findings.hpp"
#include "report/names.hpp"
#include "support/units.hpp"

namespace rngaudit {

std::string format_power_of_ten(double exponent) {
  exponent = std::min(exponent, 0.0);
  if (exponent >= -3) return fmt::format("{:.2g}", std::pow(10, exponent));
  if (exponent < -1e15) return "0";
  double whole = std::floor(exponent);
  if (exponent < -1000) return fmt::format("1e{:.0f}", std::round(exponent));
  double mantissa = std::pow(10, exponent - whole);
  if (mantissa >= 9.95) {
    mantissa = 1;
    ++whole;
  }
  return fmt::format("{:.1f}e{:.0f}", mantissa, whole);
}

std::string format_p(const StatisticResult& row) {
  if (row.verdict == StatisticVerdict::kSkipped) return "";
  if (row.p_value > 0.999 && row.log10_p < -3) return "1 - " + format_power_of_ten(row.log10_p);
  if (row.p_value >= 0.001) return fmt::format("{:.4f}", row.p_value);
  // A standard's own p-value can be 0 where the tail behind the verdict is not tiny.
  if (row.p_value == 0 && row.log10_p > -300) return "0";
  return format_power_of_ten(row.p_value > 1e-300 ? std::log10(row.p_value) : row.log10_p);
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

std::string count_of(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", format_count(count), noun, count == 1 ? "" : "s");
}

std::string join_words(const std::vector<std::string>& words) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    text += (i == 0 ? "" : i + 1 == words.size() ? " and " : ", ") + words[i];
  }
  return text;
}

std::vector<std::string> lines_of(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

doc::Text verdict_label(const StatisticResult& row) {
  if (row.verdict == StatisticVerdict::kSkipped) return {"skipped", doc::Tone::kMuted};
  if (row.verdict == StatisticVerdict::kPass) return {"pass", doc::Tone::kGood};
  if (row.verdict == StatisticVerdict::kSuspect) return {"suspect", doc::Tone::kWarning};
  if (row.tolerated) return {"tolerated", doc::Tone::kWarning};
  return {"FAIL", doc::Tone::kBad};
}

doc::Text verdict_label(Verdict verdict) {
  using doc::Tone;
  constexpr std::array kTones = {Tone::kGood, Tone::kWarning, Tone::kBad, Tone::kWarning,
                                 Tone::kBad};
  std::string word(name_of(verdict));
  for (char& letter : word) letter = static_cast<char>(letter - 'a' + 'A');
  return {word, kTones.at(static_cast<std::size_t>(verdict))};
}

doc::Text finding_label(const StatisticResult& row) {
  doc::Text label = verdict_label(row);
  if (row.severity && row.verdict == StatisticVerdict::kFail) {
    label.text += fmt::format(" ({})", name_of(*row.severity));
  }
  return label;
}

std::string finding_line(const StatisticResult& row) {
  return fmt::format("{} [{}, p = {}]", row.finding.empty() ? "Too extreme." : row.finding, row.id,
                     format_p(row));
}

const std::string& remark_of(const StatisticResult& row) {
  return row.verdict == StatisticVerdict::kSkipped ? row.reason : row.note;
}

std::string meaning_of_test(const std::string& test) {
  const CheckType* type = find_check_type(test);
  return type == nullptr ? "" : type->summary;
}

std::string subject_of(const RunResult& result) {
  return result.source.spec == "-" ? "Standard input" : result.source.spec;
}

std::string headline(const RunResult& result) {
  std::size_t ran = 0;
  std::size_t failed = 0;
  std::size_t tolerated = 0;
  const std::vector<TestRows> tests = rows_by_test(result);
  for (const TestRows& test : tests) {
    const StatisticResult& row = most_telling(test.rows);
    if (row.verdict != StatisticVerdict::kSkipped) ++ran;
    if (row.verdict == StatisticVerdict::kFail) ++(row.tolerated ? tolerated : failed);
  }
  const std::string name = subject_of(result);
  const std::string size = format_size(result.bytes);
  const std::string_view so_far = result.stop == Stop::kRunning ? " so far" : "";
  if (result.verdict == Verdict::kFail) {
    return fmt::format("{} fails {} of {} on {}{}.", name, failed, count_of(ran, "test"), size,
                       so_far);
  }
  if (result.verdict == Verdict::kSuspect) {
    return fmt::format("{} looks unusual on {}{}, but that could be chance (whole-run p = {}).",
                       name, size, so_far, format_power_of_ten(result.log10_run_p));
  }
  if (result.verdict != Verdict::kPass) {
    return fmt::format("{} has no verdict after {}{}.", name, size, so_far);
  }
  if (tolerated > 0) {
    return fmt::format("{} passes on {}{}, but for tolerated flaws in {} of {}.", name, size,
                       so_far, tolerated, count_of(ran, "test"));
  }
  return fmt::format(
      "{} shows no flaw in {} on {}{}{}.", name, count_of(ran, "test"), size, so_far,
      ran < tests.size() ? fmt::format("; {} more could not run", tests.size() - ran) : "");
}

std::string_view stop_phrase(Stop stop) {
  constexpr std::array kPhrases = {"the whole budget",
                                   "the whole input",
                                   "stopped at the first failure",
                                   "stopped at the time limit",
                                   "interrupted",
                                   "stopped by an error",
                                   "still running"};
  return kPhrases.at(static_cast<std::size_t>(stop));
}

}  // namespace rngaudit
