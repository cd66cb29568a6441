#include "battery/run/scheduler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <numeric>

#include "battery/checks/sifting_check.hpp"
#include "battery/run/conclusion.hpp"
#include "battery/run/data_need.hpp"
#include "battery/run/reader.hpp"
#include "battery/run/run_clock.hpp"
#include "battery/run/schedule.hpp"
#include "battery/tally/stream_sketch.hpp"
#include "battery/views/fraction.hpp"
#include "engines/rows/row_source.hpp"
#include "support/error.hpp"
#include "support/units.hpp"
#include "support/version.hpp"

namespace rngaudit::battery {
namespace {

std::uint64_t value_limit(const engines::SourceInfo& source, const Battery& battery,
                          const Schedule& schedule, const std::optional<DataNeed>& need,
                          const RunOptions& options) {
  std::optional<std::uint64_t> bytes = battery.budget_bytes;
  const std::uint64_t unit = source.domain.bytes_per_value();
  if (battery.endless_budget_bytes && !source.length && !source.is_recording) {
    // The margin is for ranges that lose some values on their way to fair bits.
    const std::uint64_t needed = schedule.values_missing();
    bytes = std::max(*battery.endless_budget_bytes, (needed + needed / 100) * unit);
  }
  if (!bytes && need && need->sieve) bytes = need->values_to_pass * unit;
  if (options.max_bytes) bytes = options.max_bytes;
  if (bytes && *bytes < unit) {
    throw Error(fmt::format("a budget of {} holds no value. Give at least {}.", format_size(*bytes),
                            format_size(unit)));
  }
  return bytes.value_or(UINT64_MAX) / unit;
}

std::optional<MadeFrom> origin_of(engines::Source& source) {
  const engines::RowSource* const rows = engines::rows_behind(source);
  if (rows == nullptr) return {};
  const engines::RowShape& shape = rows->shape();
  return MadeFrom{shape.kind, shape.description,
                  std::reduce(shape.counts.begin(), shape.counts.end()), shape.row_bits()};
}

// One run. It feeds the checks in a pipeline, each stage of which touches only its own members, and
// at each checkpoint lets that drain, so that every thread is free for the searches.
class Run {
 public:
  Run(engines::Source& source, const Battery& battery, const RunOptions& options)
      : source_(source),
        options_(options),
        unit_(source.info().domain.bytes_per_value()),
        clock_(options),
        workers_(options.threads, [this] { return clock_.is_overdue(); }),
        schedule_(
            (battery.in_turn ? in_turn : side_by_side)(battery, source.info().domain, workers_)),
        // One for each thread to count, one that is being read, and one being fed.
        stretches_(workers_.count() == 1 ? 1 : std::min(workers_.count() + 2, kMostSlots)),
        need_(data_need(battery, source.info().domain, options.alpha)),
        limit_(value_limit(source.info(), battery, *schedule_, need_, options)),
        reader_(
            source, limit_, !battery.fixed,
            [this] { return all_finished_ || clock_.is_interrupted() || clock_.is_out_of_time(); }),
        judge_(battery, options),
        result_{.version = std::string(version()),
                .source = source.info(),
                .battery = battery,
                .alpha = options.alpha,
                .fail_on = options.fail_on,
                .stop = Stop::kRunning} {
    result_.made_from = origin_of(source);
    result_.hides_values = options.secrecy == Secrecy::kHideValues;
    schedule_->expect(total_values().value_or(UINT64_MAX));
    if (need_) reader_.add_checkpoint(need_->values_to_fail);
    if (need_ && need_->sieve) reader_.sift_from(SiftingCheck::kWholeValues, *need_->sieve);
  }

  RunResult complete() {
    if (options_.on_counts) sketcher_.emplace(result_.source.domain);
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
    conclude(result_, reader_.error(), values_missing());
    if (result_.verdict == Verdict::kPass) {
      result_.rules_out =
          judge_.rules_out(result_.source.domain, [this](std::size_t check, double log_level) {
            return schedule_->rules_out(check, log_level);
          });
    }
    publish_counts();
    return std::move(result_);
  }

 private:
  // False when the stream ends, or the checks need no more, before the next checkpoint.
  bool feed_to_checkpoint() {
    const std::vector<Workers::Stage> stages = {
        {[this](std::size_t slot) { count_apart(stretches_[slot]); }, Workers::Order::kAny},
        {[this](std::size_t slot) { feed(stretches_[slot]); }}};
    bool at_checkpoint = false;
    const auto read = [&](std::size_t slot) {
      Stretch& stretch = stretches_[slot];
      if (at_checkpoint) return false;
      if (!reader_.read(stretch, schedule_->stretch_blocks(reader_.position()))) return false;
      schedule_->plan(stretch);
      at_checkpoint = stretch.ends_at_checkpoint;
      return true;
    };
    workers_.run_pipeline(stretches_.size(), read, stages);
    return at_checkpoint && !all_finished_ && !dropped_stretches_;
  }

  void count_apart(Stretch& stretch) {
    stretch.hashes.clear();
    for (const Block& block : stretch.blocks()) stretch.hashes.push_back(hash_block(block));
    if (stretch.sifted) {
      for (const Hash128& hash : stretch.sifted->hashes()) stretch.hashes.push_back({hash});
    }
    if (!all_finished_) schedule_->count_apart(stretch);
  }

  // What was read ahead of a stop leaves no trace, so the thread count changes nothing.
  void feed(Stretch& stretch) {
    if (all_finished_ || dropped_stretches_) return;
    // Slow checks can need seconds for the stretches under way. A signal waits only for the first.
    const std::uint64_t needed_until = schedule_->feed(stretch, [&] {
      if (stretch.start() > 0 && clock_.is_interrupted() && clock_.is_overdue())
        dropped_stretches_ = true;
      return dropped_stretches_.load();
    });
    if (!dropped_stretches_) account_for(stretch, needed_until);
  }

  void keep_sample(const Block& first) {
    const engines::Domain& domain = result_.source.domain;
    std::vector<double> sample;
    for (const std::uint64_t value : first.values()) sample.push_back(to_real(domain, value));
    if (!result_.hides_values) {
      result_.sample = std::move(sample);
    } else if (result_.source.range_ends_are_values) {
      result_.hidden_range_digest = digest_of_range(domain, sample);
    }
  }

  void account_for(const Stretch& stretch, std::uint64_t needed_until) {
    if (result_.values == 0) keep_sample(stretch.storage.front());
    const bool is_last = needed_until != UINT64_MAX;
    const std::uint64_t end =
        is_last ? next_cut(std::max(needed_until, stretch.start() + 1)) : stretch.end();
    for (std::size_t index = 0; index < stretch.hashes.size() && result_.values < end; ++index) {
      fingerprint_.add(stretch.hashes[index]);
      result_.values = std::min(result_.values + kBlockValues, stretch.end());
      if (result_.made_from && !stretch.sifted)
        result_.made_from->rows += stretch.storage[index].rows().size();
    }
    result_.bytes = result_.values * unit_;
    for (const Block& block : stretch.blocks()) {
      if (sketcher_ && block.end() <= result_.values) sketcher_->add(block);
    }
    all_finished_ = is_last;
    publish_turns();
    if (!options_.on_progress) return;
    std::optional<std::uint64_t> total = total_values();
    if (result_.battery.in_turn && limit_ == UINT64_MAX / unit_) {
      total = std::min(total.value_or(UINT64_MAX), result_.values + schedule_->values_missing());
    }
    options_.on_progress({result_.bytes, total ? std::optional(*total * unit_) : total,
                          clock_.seconds(), schedule_->check_under_way()});
  }

  // The verdict waits for the end, so this look has a judge of its own, and spends no alpha.
  void publish_turns() {
    constexpr double kSecondsWorthSaving = 1;
    if (!options_.on_checkpoint || all_finished_) return;
    const std::vector<Evaluation> evaluations = schedule_->take_news();
    if (evaluations.empty() || clock_.seconds() < kSecondsWorthSaving) return;
    RunResult so_far = result_;
    so_far.seconds = clock_.seconds();
    so_far.fingerprint = fingerprint_.text();
    so_far.checkpoints.push_back({so_far.bytes, so_far.values, so_far.seconds, so_far.fingerprint});
    Judge judge(result_.battery, options_);
    judge.look(evaluations, true, so_far);
    so_far.verdict =
        judge.verdict(so_far) == Verdict::kFail ? Verdict::kFail : Verdict::kIncomplete;
    // Another thread is reading the source, so no place can be traced in it now.
    for (StatisticResult& statistic : so_far.results) statistic.where.reset();
    options_.on_checkpoint(so_far);
  }

  void pass_checkpoint() {
    const std::vector<Evaluation> evaluations = schedule_->evaluate(false);
    if (schedule_->finished()) {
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

  void publish_counts() {
    if (!sketcher_ || !counts_in_a_pool(result_.stop)) return;
    CountArchive archive;
    sketcher_->finish().transfer(archive);
    schedule_->save_counts(archive);
    options_.on_counts(archive.take_written());
  }

  void publish_checkpoint() {
    if (!options_.on_checkpoint) return;
    RunResult so_far = result_;
    if (so_far.verdict != Verdict::kFail) so_far.verdict = Verdict::kIncomplete;
    options_.on_checkpoint(so_far);
  }

  std::optional<std::uint64_t> total_values() const {
    const std::uint64_t values = std::min(limit_, result_.source.length.value_or(UINT64_MAX));
    if (values == UINT64_MAX / unit_) return {};
    return values;
  }

  std::uint64_t values_missing() const {
    const std::uint64_t of_schedule = result_.battery.fixed ? schedule_->values_missing() : 0;
    if (!need_) return of_schedule;
    std::uint64_t had = need_->values_to_pass;
    for (const CheckConfig& check : result_.battery.checks) {
      for (const StatisticResult& statistic : result_.results) {
        if (statistic.test == check.test && takes_memory(check))
          had = std::min(had, statistic.bytes / unit_);
      }
    }
    return std::max(of_schedule, need_->values_to_pass - had);
  }

  void look(const std::vector<Evaluation>& evaluations, bool spends_all) {
    auto& checkpoints = result_.checkpoints;
    if (!checkpoints.empty() && checkpoints.back().values == result_.values) checkpoints.pop_back();
    result_.seconds = clock_.seconds();
    if (result_.values > 0) result_.fingerprint = fingerprint_.text();
    checkpoints.push_back({result_.bytes, result_.values, result_.seconds, result_.fingerprint});
    judge_.look(evaluations, spends_all, result_);
    result_.verdict = judge_.verdict(result_);
  }

  Stop why_cut_short() { return clock_.is_interrupted() ? Stop::kInterrupted : Stop::kTimeLimit; }

  Stop why_reading_ended() {
    if (reader_.was_cancelled() || dropped_stretches_) return why_cut_short();
    if (reader_.error()) return Stop::kError;
    if (reader_.reached_limit()) return Stop::kBudget;
    return result_.values == 0 ? Stop::kError : Stop::kEndOfInput;
  }

  void last_look() {
    const bool is_cut_short =
        result_.stop == Stop::kInterrupted || result_.stop == Stop::kTimeLimit;
    // A user may stop because of what a checkpoint showed, so that look gets no more alpha.
    look(schedule_->evaluate(!is_cut_short), result_.stop != Stop::kInterrupted);
    if (result_.stop != Stop::kError && schedule_->was_abandoned()) {
      result_.stop = why_cut_short();
    }
  }

  static constexpr int kMostSlots = 34;

  engines::Source& source_;
  const RunOptions& options_;
  std::uint64_t unit_;
  RunClock clock_;
  Workers workers_;
  std::unique_ptr<Schedule> schedule_;
  std::vector<Stretch> stretches_;
  std::optional<DataNeed> need_;
  std::uint64_t limit_;
  std::atomic<bool> all_finished_ = false;
  std::atomic<bool> dropped_stretches_ = false;
  StretchReader reader_;
  Fingerprint fingerprint_;
  Judge judge_;
  std::optional<Sketcher> sketcher_;
  RunResult result_;
};

}  // namespace

RunResult run_battery(engines::Source& source, const Battery& battery, const RunOptions& options) {
  if (!(options.alpha > 0 && options.alpha < 1)) {
    throw Error(fmt::format("alpha cannot be {}. Give a chance between 0 and 1.", options.alpha));
  }
  if (battery.checks.empty()) throw Error("the battery has no checks. Name at least one test.");
  if (battery.in_turn && !battery.fixed) throw Error("a battery in turn must be fixed. Set both.");
  if (options.threads < 0) throw Error("the thread count is negative. Give 0 for every core.");
  return Run(source, battery, options).complete();
}

}  // namespace rngaudit::battery
