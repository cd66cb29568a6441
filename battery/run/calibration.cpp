#include "battery/run/calibration.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>

#include "battery/stats/distributions.hpp"
#include "battery/threads/workers.hpp"
#include "support/error.hpp"

namespace rngaudit::battery {
namespace {

// The p-values of all runs so far.
struct PValueLog {
  void add(const RunResult& run) {
    whole_run.push_back(run.log10_run_p);
    by_statistic.resize(run.results.size());
    ids.resize(run.results.size());
    // A result may show an earlier checkpoint, picked for being worse.
    const auto& at_end = run.checkpoints.back().log10_p;
    for (std::size_t index = 0; index < run.results.size(); ++index) {
      ids[index] = run.results[index].id;
      const auto found = at_end.find(ids[index]);
      if (found == at_end.end()) continue;
      by_statistic[index].push_back(
          std::min(0.0, found->second + std::log10(run.results[index].tails)));
    }
  }

  std::vector<double> whole_run;
  std::vector<std::string> ids;
  std::vector<std::vector<double>> by_statistic;
};

}  // namespace

bool Calibration::is_clean() const {
  return whole_run.honesty != Honesty::kTooSmall &&
         std::ranges::count(statistics, Honesty::kTooSmall, &PValueSummary::honesty) == 0;
}

PValueSummary summarise_p_values(std::string id, const std::vector<double>& log10_p, double alpha,
                                 std::size_t claims) {
  PValueSummary summary{.id = std::move(id), .runs = log10_p.size()};
  if (log10_p.empty()) return summary;
  summary.log10_least = std::ranges::min(log10_p);
  summary.levels = {{0.5}, {0.1}, {0.01}, {0.001}, {0.0001}, {alpha}};
  const auto looks = static_cast<double>(claims * (summary.levels.size() + 1));
  double log_excess =
      log_worst_of(static_cast<double>(summary.runs), summary.log10_least * std::log(10));
  double log_lack = 0;
  for (LevelCount& count : summary.levels) {
    count.hits =
        std::ranges::count_if(log10_p, [&](double p) { return p <= std::log10(count.level); });
    const Tails tails = binomial_tails(summary.runs, count.level, count.hits);
    log_excess = std::min(log_excess, tails.log_right);
    log_lack = std::min(log_lack, *tails.log_left);
  }
  summary.honesty = log_excess < std::log(kCalibrationAlpha / looks) ? Honesty::kTooSmall
                    : log_lack < std::log(1e-3)                      ? Honesty::kConservative
                                                                     : Honesty::kUniform;
  return summary;
}

Calibration calibrate(const std::function<std::unique_ptr<engines::Source>(std::uint64_t)>& open,
                      const Battery& battery, const RunOptions& options, std::uint64_t runs,
                      const std::function<void(std::uint64_t)>& on_run) {
  Calibration calibration{.battery = battery.name, .alpha = options.alpha};
  RunOptions each = options;
  each.threads = 1;
  each.keep_going = true;
  PValueLog log;
  std::mutex mutex;
  Workers(options.threads).for_each_index(runs, [&](std::size_t index) {
    if (options.interrupted && options.interrupted()) return;
    std::unique_lock lock(mutex);
    const std::unique_ptr<engines::Source> source = open(index);
    lock.unlock();
    const RunResult run = run_battery(*source, battery, each);
    if (run.stop == Stop::kInterrupted) return;
    if (run.verdict == Verdict::kError || run.verdict == Verdict::kIncomplete)
      throw Error(run.message);
    lock.lock();
    log.add(run);
    calibration.source = run.source.spec;
    calibration.domain = run.source.domain;
    calibration.bytes_per_run = std::max(calibration.bytes_per_run, run.bytes);
    calibration.failures += run.verdict == Verdict::kFail ? 1 : 0;
    ++calibration.runs;
    if (on_run) on_run(calibration.runs);
  });
  const std::size_t claims = log.ids.size() + 1;
  calibration.whole_run = summarise_p_values("whole run", log.whole_run, options.alpha, claims);
  for (std::size_t index = 0; index < log.ids.size(); ++index) {
    calibration.statistics.push_back(
        summarise_p_values(log.ids[index], log.by_statistic[index], options.alpha, claims));
  }
  return calibration;
}

}  // namespace rngaudit::battery
