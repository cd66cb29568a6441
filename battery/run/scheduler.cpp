#include "battery/scheduler.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <filesystem>

#include "battery/run/pipeline.hpp"
#include "battery/run/reader.hpp"
#include "battery/run/running_check.hpp"
#include "battery/views/fraction.hpp"
#include "engines/support/error.hpp"
#include "engines/support/units.hpp"
#include "engines/support/version.hpp"

namespace rngaudit {
namespace {

// A generator or a device, as opposed to a file or a pipe.
bool is_endless(const SourceInfo& source) {
  if (source.length) return false;
  if (source.format.empty() || source.spec.starts_with("exec:")) return true;
  std::error_code ignored;
  return std::filesystem::is_character_file(
      source.spec.substr(source.spec.starts_with("file:") ? 5 : 0), ignored);
}

std::vector<RunningCheck> start_checks(const Battery& battery, const Domain& domain) {
  std::vector<RunningCheck> checks;
  checks.reserve(battery.checks.size());
  for (const CheckConfig& check : battery.checks) checks.emplace_back(check, domain);
  return checks;
}

std::uint64_t values_missing(const std::vector<RunningCheck>& checks) {
  std::uint64_t missing = 0;
  for (const RunningCheck& running : checks) {
    missing = std::max(missing, running.check().values_missing());
  }
  return missing;
}

std::uint64_t value_limit(const SourceInfo& source, const Battery& battery,
                          const std::vector<RunningCheck>& checks, const RunOptions& options) {
  std::optional<std::uint64_t> bytes = battery.budget_bytes;
  const std::uint64_t unit = source.domain.bytes_per_value();
  if (battery.endless_budget_bytes && is_endless(source)) {
    // The margin is for ranges that lose some values on their way to fair bits.
    const std::uint64_t needed = values_missing(checks);
    bytes = std::max(*battery.endless_budget_bytes, (needed + needed / 100) * unit);
  }
  if (options.max_bytes) bytes = options.max_bytes;
  if (bytes && *bytes < unit) {
    throw Error(fmt::format("a budget of {} holds no value. Give at least {}.", format_size(*bytes),
                            format_size(unit)));
  }
  return bytes.value_or(UINT64_MAX) / unit;
}

// One run. Each stage of its pipeline touches only its own members.
class Run {
 public:
  Run(Source& source, const Battery& battery, const RunOptions& options)
      : source_(source),
        options_(options),
        unit_(source.info().domain.bytes_per_value()),
        checks_(start_checks(battery, source.info().domain)),
        limit_(value_limit(source.info(), battery, checks_, options)),
        reader_(source, limit_, !battery.fixed,
                [this] { return stopped_ || is_interrupted() || is_out_of_time(); }),
        judge_(battery, options),
        result_{.version = std::string(version()),
                .source = source.info(),
                .battery = battery,
                .alpha = options.alpha,
                .fail_on = options.fail_on,
                .stop = Stop::kRunning} {}

  RunResult complete() {
    std::vector<std::function<void(BlockBatch&)>> stages;
    for (std::size_t index = 0; index < checks_.size(); ++index) {
      stages.emplace_back([this, index](BlockBatch& batch) { feed(index, batch); });
    }
    stages.emplace_back([this](BlockBatch& batch) { account_for(batch); });
    run_pipeline(
        options_.threads, [this](BlockBatch& batch) { return read(batch); }, stages);
    if (result_.stop == Stop::kRunning) result_.stop = why_reading_ended();
    if (result_.stop != Stop::kFailure) last_look();
    conclude();
    return std::move(result_);
  }

 private:
  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
  }
  bool is_interrupted() const { return options_.interrupted && options_.interrupted(); }
  bool is_out_of_time() const { return options_.max_seconds && seconds() >= *options_.max_seconds; }

  bool read(BlockBatch& batch) {
    batch.evaluations.resize(checks_.size());
    batch.all_finished = true;
    return reader_.read(batch);
  }

  void feed(std::size_t index, BlockBatch& batch) {
    if (stopped_) return;
    RunningCheck& running = checks_[index];
    for (const Block& block : batch.blocks()) running.offer(block);
    if (batch.ends_at_checkpoint) batch.evaluations[index] = running.evaluate();
    batch.all_finished = batch.all_finished && running.check().finished();
  }

  // Batches that were read ahead of a stop leave no trace, so the thread count changes nothing.
  void account_for(const BlockBatch& batch) {
    if (stopped_) return;
    if (result_.values == 0) {
      for (const std::uint64_t value : batch.blocks().front().values()) {
        result_.sample.push_back(to_real(result_.source.domain, value));
      }
    }
    result_.values = batch.end;
    result_.bytes = batch.end * unit_;
    result_.fingerprint = batch.fingerprint;
    if (batch.all_finished) {
      result_.stop = Stop::kBudget;
    } else if (batch.ends_at_checkpoint) {
      look(batch.evaluations, false);
      if (result_.verdict == Verdict::kFail && !options_.keep_going) result_.stop = Stop::kFailure;
      if (result_.stop == Stop::kRunning) publish_checkpoint();
    }
    stopped_ = result_.stop != Stop::kRunning;
    if (options_.on_progress) options_.on_progress({result_.bytes, total_bytes(), seconds()});
  }

  void publish_checkpoint() {
    if (!options_.on_checkpoint) return;
    RunResult so_far = result_;
    if (so_far.verdict != Verdict::kFail) so_far.verdict = Verdict::kIncomplete;
    options_.on_checkpoint(so_far);
  }

  std::optional<std::uint64_t> total_bytes() const {
    const std::uint64_t values = std::min(limit_, result_.source.length.value_or(UINT64_MAX));
    if (values == UINT64_MAX / unit_) return {};
    return values * unit_;
  }

  void look(const std::vector<Evaluation>& evaluations, bool last) {
    auto& checkpoints = result_.checkpoints;
    if (!checkpoints.empty() && checkpoints.back().values == result_.values) checkpoints.pop_back();
    result_.seconds = seconds();
    checkpoints.push_back({result_.bytes, result_.values, result_.seconds, result_.fingerprint});
    judge_.look(evaluations, last, result_);
    result_.verdict = judge_.verdict(result_);
  }

  Stop why_reading_ended() const {
    if (reader_.was_cancelled()) return is_interrupted() ? Stop::kInterrupted : Stop::kTimeLimit;
    if (!reader_.error().empty()) return Stop::kError;
    if (reader_.reached_limit()) return Stop::kBudget;
    return result_.values == 0 ? Stop::kError : Stop::kEndOfInput;
  }

  void last_look() {
    const bool in_a_hurry = result_.stop == Stop::kInterrupted || result_.stop == Stop::kTimeLimit;
    std::vector<Evaluation> evaluations(checks_.size());
    for_each_index(options_.threads, checks_.size(), [&](std::size_t index) {
      if (!in_a_hurry) checks_[index].check().end_of_stream();
      evaluations[index] = checks_[index].evaluate();
    });
    look(evaluations, true);
  }

  // Why a run that found no failure is no pass either; empty when it is one.
  std::string shortfall() const {
    if (result_.stop == Stop::kInterrupted) return "interrupted. The results so far are shown.";
    const std::uint64_t missing = result_.battery.fixed ? values_missing(checks_) : 0;
    const char* cure = result_.stop == Stop::kBudget      ? "Raise --max-bytes"
                       : result_.stop == Stop::kTimeLimit ? "Raise --max-time"
                                                          : "Give a longer input";
    if (missing > 0) {
      const std::uint64_t needed = (result_.values + missing) * unit_;
      return fmt::format("'{}' needs about {} ({} bytes), and had {}. {}.", result_.battery.name,
                         format_size(needed), format_count(needed), format_size(result_.bytes),
                         cure);
    }
    if (result_.verdict != Verdict::kIncomplete) return "";
    const StatisticResult& first = result_.results.front();
    return fmt::format("no check could run on {} values: {} {}. Give that, or choose other tests.",
                       format_count(result_.values), first.id, first.reason);
  }

  void conclude() {
    result_.source = source_.info();
    result_.seconds = seconds();
    if (result_.stop == Stop::kError) {
      result_.verdict = Verdict::kError;
      result_.message = reader_.error().empty()
                            ? "the input is empty. Check the file, or the command that writes it."
                            : reader_.error();
    } else if (result_.verdict != Verdict::kFail) {
      result_.message = shortfall();
      if (!result_.message.empty()) result_.verdict = Verdict::kIncomplete;
    }
    if (const auto log2_period = result_.source.log2_period) {
      const double used = static_cast<double>(result_.values) / std::exp2(*log2_period);
      if (used <= 0.01) return;
      result_.notes.push_back(fmt::format(
          "The run used {:.0f}% of the generator's period of 2^{:.1f}. A simulation should stay "
          "under 1%.",
          100 * used, *log2_period));
    }
  }

  Source& source_;
  const RunOptions& options_;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  std::uint64_t unit_;
  std::vector<RunningCheck> checks_;
  std::uint64_t limit_;
  std::atomic<bool> stopped_ = false;
  BatchReader reader_;
  Judge judge_;
  RunResult result_;
};

}  // namespace

RunResult run_battery(Source& source, const Battery& battery, const RunOptions& options) {
  if (!(options.alpha > 0 && options.alpha < 1)) {
    throw Error(fmt::format("alpha cannot be {}. Give a chance between 0 and 1.", options.alpha));
  }
  if (battery.checks.empty()) throw Error("the battery has no checks. Name at least one test.");
  if (options.threads < 0) throw Error("the thread count is negative. Give 0 for every core.");
  return Run(source, battery, options).complete();
}

}  // namespace rngaudit
