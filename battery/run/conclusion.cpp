#include "battery/run/conclusion.hpp"

#include <fmt/core.h>

#include <cmath>

#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

// Why a run that found no failure is no pass either; empty when it is one.
std::string shortfall(const RunResult& run, std::uint64_t values_missing) {
  if (run.stop == Stop::kInterrupted) return "interrupted. The results so far are shown.";
  if (run.battery.fixed && values_missing > 0) {
    const char* cure = run.stop == Stop::kBudget      ? "Raise --max-bytes"
                       : run.stop == Stop::kTimeLimit ? "Raise --max-time"
                                                      : "Give a longer input";
    const std::uint64_t needed =
        (run.values + values_missing) * run.source.domain.bytes_per_value();
    return fmt::format("'{}' needs about {} ({} bytes), and had {}. {}.", run.battery.name,
                       format_size(needed), format_count(needed), format_size(run.bytes), cure);
  }
  if (run.verdict != Verdict::kIncomplete) return "";
  const StatisticResult& first = run.results.front();
  return fmt::format("no check could run on {} values: {} {}. Give that, or choose other tests.",
                     format_count(run.values), first.id, first.reason);
}

void note_use_of_period(RunResult& run) {
  const auto log2_period = run.source.log2_period;
  if (!log2_period) return;
  const double used = static_cast<double>(run.values) / std::exp2(*log2_period);
  if (used <= 0.01) return;
  run.notes.push_back(fmt::format(
      "The run used {:.0f}% of the generator's period of 2^{:.1f}. A simulation should stay under "
      "1%.",
      100 * used, *log2_period));
}

}  // namespace

void conclude(RunResult& run, const std::string& source_error, std::uint64_t values_missing) {
  if (run.stop == Stop::kError) {
    run.verdict = Verdict::kError;
    run.message = source_error.empty()
                      ? "the input is empty. Check the file, or the command that writes it."
                      : source_error;
  } else if (run.verdict != Verdict::kFail) {
    run.message = shortfall(run, values_missing);
    if (!run.message.empty()) run.verdict = Verdict::kIncomplete;
  }
  note_use_of_period(run);
}

}  // namespace rngaudit::battery
