#include "battery/run/judge.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include "battery/config/registry.hpp"

namespace rngaudit::battery {
namespace {

// Checkpoints double from 2^14 values, so there are at most 50 and something is always left.
constexpr double kSpentPerCheckpoint = 1.0 / 64;
constexpr double kLog10Suspect = -3;
// Stands for a chance of 0, which JSON cannot hold as a logarithm.
constexpr double kLeastLogP = -1e18;
constexpr const char* kMinorConcerns =
    "Only a search aimed at it finds this. It matters for secrets and for exacting work; ordinary "
    "simulations will not notice it.";

bool is_named(const std::vector<std::string>& names, const std::string& name) {
  return std::ranges::find(names, name) != names.end();
}

// A later look replaces an earlier one, unless the earlier verdict was worse.
void keep_worse(StatisticResult& kept, StatisticResult next) {
  const auto badness = [](const StatisticResult& result) {
    return std::pair(result.verdict, result.severity);
  };
  const auto first_failure =
      kept.first_failure_bytes ? kept.first_failure_bytes : next.first_failure_bytes;
  const double log10_run_p = std::min(kept.log10_run_p, next.log10_run_p);
  const std::uint64_t bytes = next.bytes;
  if (badness(next) >= badness(kept)) kept = std::move(next);
  kept.first_failure_bytes = first_failure;
  kept.log10_run_p = log10_run_p;
  kept.bytes = bytes;
}

}  // namespace

StatisticVerdict Judge::grade(double log10_run_p) const {
  if (log10_run_p < std::log10(options_.alpha)) return StatisticVerdict::kFail;
  return log10_run_p < kLog10Suspect ? StatisticVerdict::kSuspect : StatisticVerdict::kPass;
}

StatisticResult Judge::result_of(const CheckConfig& check, const Statistic& statistic,
                                 double part_of_alpha) const {
  StatisticResult result{
      .id = statistic.name.empty() ? check.id() : check.id() + "/" + statistic.name,
      .test = check.test,
      .reason = statistic.skip_reason};
  if (!result.reason.empty()) return result;

  const Tails& tails = statistic.tails;
  if (!std::isfinite(statistic.value) || std::isnan(tails.log_right) ||
      std::isnan(tails.log_left.value_or(0))) {
    throw std::logic_error(result.id + " is not a number. This is a bug: please report it.");
  }
  result.statistic = statistic.value;
  result.p_value = std::clamp(statistic.published_p.value_or(std::exp(tails.log_right)), 0.0, 1.0);
  result.log10_p = std::clamp(tails.log_smaller(), kLeastLogP, 0.0) / std::numbers::ln10;
  result.tails = tails.count();
  result.log10_run_p = std::min(0.0, result.log10_p + std::log10(tails.count() / part_of_alpha));
  result.verdict = grade(result.log10_run_p);
  result.note = statistic.note;
  result.data = statistic.data;
  if (result.verdict == StatisticVerdict::kPass) return result;

  const bool minor = statistic.severity == Severity::kMinor;
  result.severity = statistic.severity;
  result.finding = statistic.finding;
  result.where = statistic.where;
  result.plainness = statistic.plainness;
  result.concerns = minor ? kMinorConcerns : find_check_type(check.test)->concerns;
  result.tolerated =
      statistic.severity < options_.fail_on || is_named(options_.allowed, check.test) ||
      is_named(options_.allowed, check.id()) || is_named(options_.allowed, result.id);
  return result;
}

void Judge::look(const std::vector<Evaluation>& evaluations, bool spends_all, RunResult& run) {
  const double spent = spends_all ? unspent_ : kSpentPerCheckpoint;
  unspent_ -= spent;
  Checkpoint& checkpoint = run.checkpoints.back();
  std::size_t row = 0;
  for (std::size_t index = 0; index < evaluations.size(); ++index) {
    const Evaluation& evaluation = evaluations[index];
    const auto parts = static_cast<double>(evaluations.size() * evaluation.statistics.size());
    for (const Statistic& statistic : evaluation.statistics) {
      StatisticResult result = result_of(battery_.checks[index], statistic, spent / parts);
      result.bytes = evaluation.bytes;
      if (result.verdict == StatisticVerdict::kFail) result.first_failure_bytes = checkpoint.bytes;
      if (result.reason.empty()) checkpoint.log10_p[result.id] = result.log10_p;
      if (!result.tolerated) run.log10_run_p = std::min(run.log10_run_p, result.log10_run_p);
      if (row == run.results.size()) run.results.emplace_back();
      keep_worse(run.results[row++], std::move(result));
    }
  }
}

Verdict Judge::verdict(const RunResult& run) const {
  if (std::ranges::all_of(run.results, [](const auto& row) { return !row.reason.empty(); })) {
    return Verdict::kIncomplete;
  }
  const StatisticVerdict worst = grade(run.log10_run_p);
  if (worst == StatisticVerdict::kFail) return Verdict::kFail;
  return worst == StatisticVerdict::kSuspect ? Verdict::kSuspect : Verdict::kPass;
}

}  // namespace rngaudit::battery
