#include "battery/run/conclusion.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "engines/note_kinds.hpp"
#include "support/phrases.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

const char* cure_for_shortage(Stop stop) {
  return stop == Stop::kBudget      ? "Raise --max-bytes"
         : stop == Stop::kTimeLimit ? "Raise --max-time"
                                    : "Give a longer input";
}

// With less than 64 bits, even a constant stream might pass; and a chi-square needs 20 values.
std::uint64_t fewest_values(const engines::Domain& domain) {
  const double bits = std::log2(static_cast<double>(domain.size()));
  return std::max<std::uint64_t>(20, static_cast<std::uint64_t>(std::ceil(64 / bits)));
}

// Empty if enough of the battery ran. A user who chose only tests that could run has their answer.
std::string lack_of_tests(const RunResult& run) {
  constexpr std::uint64_t kFewestRows = 20;
  const bool has_rows = run.made_from && run.made_from->kind != engines::Kind::kSymbols;
  if (has_rows && run.made_from->rows < kFewestRows) {
    return fmt::format(
        "next to nothing can be said of {}: it takes at least {}, and thousands are better. {}.",
        count_of(run.made_from->rows, engines::row_noun(run.made_from->kind)), kFewestRows,
        cure_for_shortage(run.stop));
  }
  std::map<std::string, bool> has_run;
  for (const StatisticResult& statistic : run.results)
    has_run[statistic.test] |= statistic.reason.empty();
  const auto skipped = std::ranges::find_if(
      run.results, [&](const StatisticResult& statistic) { return !has_run.at(statistic.test); });
  if (skipped == run.results.end()) return "";
  const std::size_t ran = std::ranges::count_if(has_run, [](auto& test) { return test.second; });
  if (ran == 0) {
    return fmt::format("no check could run on {} values: {} {}. Give that, or choose other tests.",
                       format_count(run.values), skipped->id, skipped->reason);
  }
  if (const std::uint64_t fewest = fewest_values(run.source.domain);
      !has_rows && run.values < fewest) {
    return fmt::format(
        "'{}' can say next to nothing of {}: it needs at least {}, and thousands are better. {}, "
        "or "
        "choose a test for small samples with --only.",
        run.battery.name, count_of(run.values, "value"), fewest, cure_for_shortage(run.stop));
  }
  // Other batteries hold tests for every kind of source, and are meant to skip some.
  if (run.battery.fixed && 2 * ran < has_run.size()) {
    return fmt::format(
        "only {} of the {} tests of '{}' could run: {} {}. Choose another battery, or "
        "name the tests that can run with --only.",
        ran, has_run.size(), run.battery.name, skipped->id, skipped->reason);
  }
  return "";
}

// Why a run that found no failure is no pass either; empty when it is one.
std::string shortfall(const RunResult& run, std::uint64_t values_missing) {
  if (run.stop == Stop::kInterrupted) return "interrupted. The results so far are shown.";
  if (run.stop == Stop::kEndOfInput && !run.source.format.empty() &&
      run.source.length > run.values) {
    return fmt::format(
        "the input is cut short: it should hold {} values, and ends after {}. "
        "Write or copy it again whole, or correct its header.",
        format_count(*run.source.length), format_count(run.values));
  }
  if (values_missing > 0) {
    const std::uint64_t needed =
        (run.values + values_missing) * run.source.domain.bytes_per_value();
    return fmt::format("'{}' needs about {} ({} bytes), and had {}. {}.", run.battery.name,
                       format_size(needed), format_count(needed), format_size(run.bytes),
                       cure_for_shortage(run.stop));
  }
  return lack_of_tests(run);
}

void note_use_of_period(RunResult& run) {
  const auto log2_period = run.source.log2_period;
  if (!log2_period) return;
  const double used = static_cast<double>(run.values) / std::exp2(*log2_period);
  if (used <= 0.01) return;
  run.notes.push_back(
      {notes::kPeriodUsed,
       {{"percent", disclosed(100 * used)}, {"log2_period", disclosed(*log2_period)}}});
}

}  // namespace

void conclude(RunResult& run, const std::optional<Fault>& source_error,
              std::uint64_t values_missing) {
  if (run.stop == Stop::kError) {
    run.verdict = Verdict::kError;
    run.set_error(source_error.value_or(
        Fault{.problem = "the input is empty. Check the file, or the command that writes it."}));
  } else if (run.verdict != Verdict::kFail) {
    run.message = shortfall(run, values_missing);
    if (!run.message.empty()) run.verdict = Verdict::kIncomplete;
  }
  if (run.verdict != Verdict::kPass) run.rules_out.clear();
  note_use_of_period(run);
}

}  // namespace rngaudit::battery
