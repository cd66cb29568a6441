#include "audit/findings/headline.hpp"

#include <fmt/format.h>

#include "audit/findings/coverage.hpp"
#include "audit/findings/findings.hpp"
#include "support/phrases.hpp"

namespace rngaudit::audit {
namespace {

std::string verdict_sentence(const battery::RunResult& result) {
  std::size_t ran = 0;
  std::size_t failed = 0;
  std::size_t tolerated = 0;
  const std::vector<TestStatistics> tests = statistics_by_test(result);
  for (const TestStatistics& test : tests) {
    const battery::StatisticResult& statistic = first_to_report(test.statistics);
    if (statistic.verdict != battery::StatisticVerdict::kSkipped) ++ran;
    if (statistic.verdict == battery::StatisticVerdict::kFail)
      ++(statistic.tolerated ? tolerated : failed);
  }
  const std::string name = subject_of(result);
  const std::string size = tested_extent(result);
  const std::string_view so_far = result.stop == battery::Stop::kRunning ? " so far" : "";
  if (result.verdict == battery::Verdict::kFail) {
    return fmt::format("{} fails {} of {} on {}{}.", name, failed, count_of(ran, "test"), size,
                       so_far);
  }
  if (result.verdict == battery::Verdict::kSuspect) {
    return fmt::format("{} looks unusual on {}{}, but that could be chance (whole-run p = {}).",
                       name, size, so_far, format_power_of_ten(result.log10_run_p));
  }
  if (result.verdict != battery::Verdict::kPass) {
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

}  // namespace

std::string subject_of(const battery::RunResult& result) {
  return result.source.spec == "-" ? "Standard input" : result.source.spec;
}

std::string headline(const battery::RunResult& result) {
  const std::string advice = advice_on_unread(result);
  return verdict_sentence(result) + (advice.empty() ? "" : " " + advice);
}

}  // namespace rngaudit::audit
