#include "battery/run/judge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numbers>
#include <stdexcept>

#include "battery/config/registry.hpp"
#include "battery/views/words.hpp"

namespace rngaudit::battery {
namespace {

// Stands for a chance of 0, which JSON cannot hold as a logarithm.
constexpr double kLeastLogP = -1e18;
constexpr const char* kMinorConcerns =
    "Only a search aimed at it finds this. It matters for secrets and for exacting work; ordinary "
    "simulations will not notice it.";

constexpr const char* kGeneralFinding = "the values differ from those of a perfect source";
constexpr const char* kGeneralReason = "does not suit these values";

// `general` stands for words of which nothing may be shown.
std::string words_of(const Text& text, Secrecy secrecy, const char* general) {
  return (text.is_all_hidden() ? text.or_else(general) : text).revealed(secrecy);
}

double to_three_digits(double number) {
  const std::string digits = fmt::format("{:.2e}", number);
  double rounded = 0;  // Stays so for a number too small to read back.
  std::from_chars(digits.data(), digits.data() + digits.size(), rounded);
  return rounded;
}

double to_whole_logarithm(double log10_p) { return to_three_digits(std::ceil(log10_p) + 0.0); }

bool is_skipped(const StatisticResult& result) { return !result.reason.empty(); }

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

// True if the windows show only what a first search has failed for. Where they also show that this
// flaw of the stream's start comes to an end, that search gets their place.
bool fold_into_first_search(const StatisticResult& windows, std::vector<StatisticResult>& first) {
  if (windows.verdict < StatisticVerdict::kSuspect) return false;
  const bool is_from_start = !windows.where || windows.where->first == 0;
  bool is_known = false;
  for (StatisticResult& result : first) {
    if (result.verdict != StatisticVerdict::kFail) continue;
    if (windows.where && result.severity < windows.severity) continue;
    is_known = true;
    if (is_from_start && !result.where) result.where = windows.where;
  }
  return is_known;
}

bool is_stronger(const RuledOut& one, const RuledOut& other) {
  return one.larger_is_stronger ? one.bound > other.bound : one.bound < other.bound;
}

}  // namespace

StatisticVerdict Judge::grade(double log10_run_p) const {
  if (log10_run_p < std::log10(options_.alpha)) return StatisticVerdict::kFail;
  return log10_run_p < kLog10Suspect ? StatisticVerdict::kSuspect : StatisticVerdict::kPass;
}

// An exact p-value can be solved for the statistic, and that for a value of the source; or for
// the size of the range.
void Judge::round_p_values(StatisticResult& result) const {
  // The p-value of an extreme variate is that of one value, which three digits would all but spell.
  const bool is_coarse = result.hides_statistic && traits_of(result.test).reads_variates;
  const auto rounded = is_coarse ? to_whole_logarithm : to_three_digits;
  if (is_coarse && result.p_value > 0)
    result.p_value = std::pow(10, std::ceil(std::log10(result.p_value)));
  result.p_value = to_three_digits(result.p_value);
  if (auto& corrected = result.corrected_p_value) corrected = to_three_digits(*corrected);
  result.log10_p = rounded(result.log10_p);
  // The run's verdict is graded from this one, so it stops at a threshold that it would cross.
  const double exact = result.log10_run_p;
  double& log10_run_p = result.log10_run_p = rounded(exact);
  for (const double threshold : {std::log10(options_.alpha), kLog10Suspect}) {
    const double below = std::nextafter(threshold, -HUGE_VAL);
    log10_run_p =
        exact < threshold ? std::min(log10_run_p, below) : std::max(log10_run_p, threshold);
  }
}

StatisticResult Judge::result_of(const CheckConfig& check, const Statistic& statistic,
                                 double part_of_alpha) const {
  const Secrecy secrecy = options_.secrecy;
  StatisticResult result{
      .id = statistic.name.empty() ? check.id() : check.id() + "/" + statistic.name,
      .test = check.test,
      .reason = words_of(statistic.skip_reason, secrecy, kGeneralReason)};
  if (!result.reason.empty()) return result;

  const Tails& tails = statistic.tails;
  if (!std::isfinite(*statistic.value) || std::isnan(tails.log_right) ||
      std::isnan(tails.log_left.value_or(0))) {
    throw std::logic_error(result.id + " is not a number. This is a bug: please report it.");
  }
  result.value = statistic.value.revealed(secrecy);
  result.hides_statistic = statistic.value.is_hidden(secrecy);
  result.corrected_p_value = statistic.corrected_p;
  result.p_value = std::clamp(statistic.published_p.value_or(std::exp(tails.log_right)), 0.0, 1.0);
  result.log10_p = std::clamp(tails.log_smaller(), kLeastLogP, 0.0) / std::numbers::ln10;
  result.tails = tails.count();
  result.log10_run_p = std::min(0.0, result.log10_p + std::log10(tails.count() / part_of_alpha));
  result.verdict = grade(result.log10_run_p);
  result.note = words_of(statistic.note, secrecy, "");
  result.data = statistic.data.revealed(secrecy);
  if (result.verdict == StatisticVerdict::kPass) return result;

  const bool minor = statistic.severity == Severity::kMinor;
  result.severity = statistic.severity;
  result.finding = words_of(statistic.finding, secrecy, kGeneralFinding);
  result.where = statistic.where;
  result.plainness = statistic.plainness;
  result.concerns = minor ? kMinorConcerns : find_check_type(check.test)->concerns;
  result.tolerated = statistic.severity < options_.fail_on || is_allowed(check, result.id);
  return result;
}

bool Judge::is_allowed(const CheckConfig& check, const std::string& id) const {
  return is_named(options_.allowed, check.test) || is_named(options_.allowed, check.id()) ||
         is_named(options_.allowed, id);
}

std::vector<StatisticResult> Judge::results_of(const CheckConfig& check,
                                               const Evaluation& evaluation,
                                               double part_of_alpha) const {
  std::vector<StatisticResult> results;
  for (const Statistic& statistic : evaluation.statistics) {
    results.push_back(result_of(check, statistic, part_of_alpha));
    results.back().bytes = evaluation.bytes;
  }
  if (!evaluation.windows) return results;
  StatisticResult windows = result_of(check, *evaluation.windows, part_of_alpha);
  if (fold_into_first_search(windows, results)) {
    windows = {.id = windows.id, .test = windows.test, .reason = "the first search found the flaw"};
  } else if (windows.verdict <= StatisticVerdict::kPass &&
             std::ranges::all_of(results, is_skipped)) {
    // The windows' lighter search cannot pass a stream in place of the check itself.
    windows = {.id = windows.id, .test = windows.test, .reason = results.front().reason};
  }
  windows.bytes = evaluation.window_bytes;
  results.push_back(std::move(windows));
  return results;
}

void Judge::look(const std::vector<Evaluation>& evaluations, bool spends_all, RunResult& run) {
  const double spent = spends_all ? unspent_ : kSpentPerCheckpoint;
  unspent_ -= spent;
  Checkpoint& checkpoint = run.checkpoints.back();
  const bool hides_range =
      options_.secrecy == Secrecy::kHideValues && run.source.range_ends_are_values;
  std::size_t place = 0;
  log_levels_.assign(evaluations.size(), std::nullopt);
  for (std::size_t index = 0; index < evaluations.size(); ++index) {
    const Evaluation& evaluation = evaluations[index];
    const CheckConfig& check = battery_.checks[index];
    const std::size_t statistics = evaluation.statistics.size() + (evaluation.windows ? 1 : 0);
    const double part =
        options_.part_of_alpha * spent / static_cast<double>(evaluations.size() * statistics);
    int most_tails = 0;
    bool may_fail = false;
    for (StatisticResult& result : results_of(check, evaluation, part)) {
      if (!is_skipped(result) && (result.hides_statistic || hides_range)) round_p_values(result);
      if (result.reason.empty()) most_tails = std::max(most_tails, result.tails);
      may_fail = may_fail || is_allowed(check, result.id);
      if (result.verdict == StatisticVerdict::kFail) result.first_failure_bytes = checkpoint.bytes;
      if (result.reason.empty()) checkpoint.log10_p[result.id] = result.log10_p;
      if (!result.tolerated) run.log10_run_p = std::min(run.log10_run_p, result.log10_run_p);
      if (place == run.results.size()) run.results.emplace_back();
      keep_worse(run.results[place++], std::move(result));
    }
    if (most_tails > 0 && !may_fail) {
      log_levels_[index] = std::log(options_.alpha) + std::log(part / most_tails);
    }
  }
}

std::vector<RuledOut> Judge::rules_out(const engines::Domain& domain,
                                       const Bounds& bounds_of) const {
  std::vector<RuledOut> strongest;
  for (std::size_t index = 0; index < log_levels_.size(); ++index) {
    const std::optional<double>& log_level = log_levels_[index];
    if (!log_level) continue;
    for (RuledOut& bound : bounds_of(index, *log_level)) {
      if (bound.severity < options_.fail_on) continue;
      if (bound.subject == BoundSubject::kOffsets) {
        bound.text +=
            say(" (the bits are those of {})", offset_text(domain)).revealed(options_.secrecy);
      }
      const auto rival = std::ranges::find(strongest, bound.kind, &RuledOut::kind);
      if (rival == strongest.end()) {
        strongest.push_back(std::move(bound));
      } else if (is_stronger(bound, *rival)) {
        *rival = std::move(bound);
      }
    }
  }
  return strongest;
}

Verdict Judge::verdict(const RunResult& run) const {
  if (std::ranges::all_of(run.results, is_skipped)) {
    return Verdict::kIncomplete;
  }
  const StatisticVerdict worst = grade(run.log10_run_p);
  if (worst == StatisticVerdict::kFail) return Verdict::kFail;
  return worst == StatisticVerdict::kSuspect ? Verdict::kSuspect : Verdict::kPass;
}

}  // namespace rngaudit::battery
