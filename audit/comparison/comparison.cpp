#include "audit/comparison/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <span>

#include "support/phrases.hpp"

namespace rngaudit::audit {
namespace {

// Lengthens with `suffix` every name that more than one contender has.
template <class Suffix>
void tell_apart(Comparison& comparison, const Suffix& suffix) {
  std::map<std::string, int> uses;
  for (const Contender& each : comparison) ++uses[each.name];
  for (std::size_t i = 0; i < comparison.size(); ++i) {
    if (uses[comparison[i].name] > 1) comparison[i].name += suffix(i);
  }
}

// Empty unless all were timed in this run.
std::string remark_on_fastest(std::span<const Contender> equals) {
  const auto is_timed = [](const auto& each) { return each.audit.speed && each.saved_in.empty(); };
  if (!std::all_of(equals.begin(), equals.end(), is_timed)) return "";
  const auto fastest = std::ranges::max_element(equals, {}, [](const Contender& each) {
    return each.audit.speed->gb_per_second(each.audit.result.source.domain);
  });
  return fmt::format(" The fastest here is {}.", fastest->name);
}

}  // namespace

Statistics flaws_of(const battery::RunResult& result) {
  Statistics flaws;
  for (const TestStatistics& test : findings_of(result)) {
    if (test.statistics[0]->verdict == battery::StatisticVerdict::kFail)
      flaws.push_back(test.statistics[0]);
  }
  return flaws;
}

Standing standing_of(const battery::RunResult& result) {
  bool flawed = false;
  for (const battery::StatisticResult& statistic : result.results) {
    if (statistic.verdict != battery::StatisticVerdict::kFail) continue;
    if (statistic.severity != battery::Severity::kMinor) return Standing::kMajorFlaws;
    flawed = true;
  }
  if (result.verdict > battery::Verdict::kFail) return Standing::kNoVerdict;
  if (flawed) return Standing::kMinorFlaws;
  return result.verdict == battery::Verdict::kSuspect ? Standing::kSuspect : Standing::kNoFlaw;
}

Comparison make_comparison(std::vector<Contender> contenders) {
  for (Contender& each : contenders) each.name = each.audit.result.source.spec;
  tell_apart(contenders, [&](std::size_t i) {
    return contenders[i].saved_in.empty() ? "" : " (" + contenders[i].saved_in + ")";
  });
  tell_apart(contenders, [](std::size_t i) { return fmt::format(" #{}", i + 1); });
  std::stable_sort(contenders.begin(), contenders.end(), [](const auto& a, const auto& b) {
    return standing_of(a.audit.result) < standing_of(b.audit.result);
  });
  return contenders;
}

std::optional<std::uint64_t> first_failure_of(const battery::RunResult& result) {
  std::optional<std::uint64_t> first;
  for (const battery::StatisticResult& statistic : result.results) {
    if (statistic.verdict != battery::StatisticVerdict::kFail) continue;
    first =
        std::min(first.value_or(UINT64_MAX), statistic.first_failure_bytes.value_or(result.bytes));
  }
  return first;
}

std::vector<std::string> tests_of(const Comparison& comparison) {
  std::vector<std::string> tests;
  for (const Contender& each : comparison) {
    for (const battery::StatisticResult& statistic : each.audit.result.results) {
      if (std::find(tests.begin(), tests.end(), statistic.test) == tests.end())
        tests.push_back(statistic.test);
    }
  }
  return tests;
}

const battery::StatisticResult* result_of_test(const battery::RunResult& result,
                                               const std::string& test) {
  const battery::StatisticResult* best = nullptr;
  for (const battery::StatisticResult& statistic : result.results) {
    if (statistic.test == test && (best == nullptr || is_reported_before(&statistic, best)))
      best = &statistic;
  }
  return best;
}

std::string advice(const Comparison& comparison) {
  const Standing best = standing_of(comparison.front().audit.result);
  std::vector<std::string> names;
  for (const Contender& each : comparison) {
    if (standing_of(each.audit.result) == best) names.push_back(each.name);
  }
  const std::string who = join_words(names);
  switch (best) {
    case Standing::kNoFlaw:
      if (names.size() == 1) return fmt::format("Choose {}: these tests found no flaw in it.", who);
      return fmt::format("These tests found no flaw in {}: choose any of them.{}", who,
                         remark_on_fastest(std::span(comparison).first(names.size())));
    case Standing::kSuspect:
      return fmt::format("No flaw is proven in {}. Test again with another seed to be sure.", who);
    case Standing::kMinorFlaws:
      return fmt::format("None passes. The flaws of {} are minor: most uses would not notice them.",
                         who);
    case Standing::kMajorFlaws:
      return "None passes, and the flaws are major. Look for another generator.";
    default:
      return "No run reached a verdict.";
  }
}

}  // namespace rngaudit::audit
