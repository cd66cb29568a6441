#include "battery/scheduler.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>

#include "battery/run/conclusion.hpp"
#include "battery/run/reader.hpp"
#include "battery/run/run_clock.hpp"
#include "battery/run/running_check.hpp"
#include "battery/views/fraction.hpp"
#include "support/error.hpp"
#include "support/units.hpp"
#include "support/version.hpp"

namespace rngaudit {
namespace {

std::vector<RunningCheck> start_checks(const Battery& battery, const Domain& domain,
                                       const Workers& workers) {
  std::vector<RunningCheck> checks;
  checks.reserve(battery.checks.size());
  for (const CheckConfig& check : battery.checks) checks.emplace_back(check, domain, workers);
  return checks;
}

std::uint64_t values_missing(const std::vector<RunningCheck>& checks) {
  std::uint64_t missing = 0;
  for (const RunningCheck& running : checks) {
    missing = std::max(missing, running.values_missing());
  }
  return missing;
}

std::uint64_t value_limit(const SourceInfo& source, const Battery& battery,
                          const std::vector<RunningCheck>& checks, const RunOptions& options) {
  std::optional<std::uint64_t> bytes = battery.budget_bytes;
  const std::uint64_t unit = source.domain.bytes_per_value();
  if (battery.endless_budget_bytes && !source.length && !source.is_recording) {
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

// One run. It feeds the checks in a pipeline, each stage of which touches only its own members, and
// at each checkpoint lets that drain, so that every thread is free for the searches.
class Run {
 public:
  Run(Source& source, const Battery& battery, const RunOptions& options)
      : source_(source),
        options_(options),
        unit_(source.info().domain.bytes_per_value()),
        clock_(options),
        workers_(options.threads, [this] { return clock_.is_overdue(); }),
        batches_(workers_.pipeline_slots()),
        checks_(start_checks(battery, source.info().domain, workers_)),
        limit_(value_limit(source.info(), battery, checks_, options)),
        reader_(
            source, limit_, !battery.fixed,
            [this] { return all_finished_ || clock_.is_interrupted() || clock_.is_out_of_time(); }),
        judge_(battery, options),
        result_{.version = std::string(version()),
                .source = source.info(),
                .battery = battery,
                .alpha = options.alpha,
                .fail_on = options.fail_on,
                .stop = Stop::kRunning} {}

  RunResult complete() {
    while (result_.stop == Stop::kRunning) {
      if (feed_to_checkpoint()) {
        pass_checkpoint();
      } else {
        result_.stop = all_finished_ ? Stop::kBudget : why_reading_ended();
      }
    }
    if (result_.stop != Stop::kFailure) last_look();
    result_.source = source_.info();
    result_.seconds = clock_.seconds();
    conclude(result_, reader_.error(), values_missing(checks_));
    return std::move(result_);
  }

 private:
  // False when the stream ends, or the checks need no more, before the next checkpoint.
  bool feed_to_checkpoint() {
    std::vector<Workers::Stage> stages;
    stages.reserve(checks_.size() + 1);
    for (RunningCheck& check : checks_) {
      stages.emplace_back([this, &check](std::size_t slot) { feed(check, batches_[slot]); });
    }
    stages.emplace_back([this](std::size_t slot) { account_for(batches_[slot]); });
    bool at_checkpoint = false;
    const auto read = [&](std::size_t slot) {
      BlockBatch& batch = batches_[slot];
      if (at_checkpoint || !reader_.read(batch)) return false;
      batch.all_finished = true;
      at_checkpoint = batch.ends_at_checkpoint;
      return true;
    };
    workers_.run_pipeline(read, stages);
    return at_checkpoint && !all_finished_ && !dropped_batches_;
  }

  // Slow checks can need seconds for the batches under way. A signal waits only for the first.
  void feed(RunningCheck& check, BlockBatch& batch) {
    if (clock_.is_interrupted() && clock_.is_overdue() && batch.blocks().front().start() > 0) {
      batch.was_dropped = true;
    }
    if (all_finished_ || batch.was_dropped) return;
    for (const Block& block : batch.blocks()) check.offer(block);
    batch.all_finished = batch.all_finished && check.finished();
  }

  // Batches that were read ahead of a stop leave no trace, so the thread count changes nothing.
  void account_for(const BlockBatch& batch) {
    if (all_finished_) return;
    dropped_batches_ = dropped_batches_ || batch.was_dropped;
    if (dropped_batches_) return;
    if (result_.values == 0) {
      for (const std::uint64_t value : batch.blocks().front().values()) {
        result_.sample.push_back(to_real(result_.source.domain, value));
      }
    }
    result_.values = batch.end;
    result_.bytes = batch.end * unit_;
    result_.fingerprint = batch.fingerprint;
    all_finished_ = batch.all_finished;
    if (options_.on_progress)
      options_.on_progress({result_.bytes, total_bytes(), clock_.seconds()});
  }

  std::vector<Evaluation> evaluate_checks(bool stream_has_ended) {
    std::vector<Evaluation> evaluations(checks_.size());
    workers_.for_each_index(checks_.size(), [&](std::size_t index) {
      if (stream_has_ended) checks_[index].end_of_stream();
      evaluations[index] = checks_[index].evaluate();
    });
    return evaluations;
  }

  void pass_checkpoint() {
    const std::vector<Evaluation> evaluations = evaluate_checks(false);
    if (std::ranges::all_of(checks_, &RunningCheck::finished)) {
      result_.stop = Stop::kBudget;
      return;
    }
    look(evaluations, false);
    if (result_.verdict == Verdict::kFail && !options_.keep_going) {
      result_.stop = Stop::kFailure;
    } else {
      publish_checkpoint();
    }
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

  void look(const std::vector<Evaluation>& evaluations, bool spends_all) {
    auto& checkpoints = result_.checkpoints;
    if (!checkpoints.empty() && checkpoints.back().values == result_.values) checkpoints.pop_back();
    result_.seconds = clock_.seconds();
    checkpoints.push_back({result_.bytes, result_.values, result_.seconds, result_.fingerprint});
    judge_.look(evaluations, spends_all, result_);
    result_.verdict = judge_.verdict(result_);
  }

  Stop why_cut_short() { return clock_.is_interrupted() ? Stop::kInterrupted : Stop::kTimeLimit; }

  Stop why_reading_ended() {
    if (reader_.was_cancelled() || dropped_batches_) return why_cut_short();
    if (!reader_.error().empty()) return Stop::kError;
    if (reader_.reached_limit()) return Stop::kBudget;
    return result_.values == 0 ? Stop::kError : Stop::kEndOfInput;
  }

  void last_look() {
    const bool in_a_hurry = result_.stop == Stop::kInterrupted || result_.stop == Stop::kTimeLimit;
    // A user may stop because of what a checkpoint showed, so that look gets no more alpha.
    look(evaluate_checks(!in_a_hurry), result_.stop != Stop::kInterrupted);
    if (result_.stop != Stop::kError &&
        std::ranges::any_of(checks_, &RunningCheck::was_abandoned)) {
      result_.stop = why_cut_short();
    }
  }

  Source& source_;
  const RunOptions& options_;
  std::uint64_t unit_;
  RunClock clock_;
  Workers workers_;
  std::vector<BlockBatch> batches_;
  std::vector<RunningCheck> checks_;
  std::uint64_t limit_;
  std::atomic<bool> all_finished_ = false;
  bool dropped_batches_ = false;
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
