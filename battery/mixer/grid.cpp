#include "battery/mixer/grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <bit>
#include <cmath>
#include <mutex>

#include "battery/kernels/sort.hpp"
#include "battery/run/judge.hpp"
#include "battery/run/run_clock.hpp"
#include "battery/threads/workers.hpp"
#include "battery/views/block.hpp"
#include "engines/note_kinds.hpp"
#include "support/error.hpp"
#include "support/phrases.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

// Different words, spread over the range.
std::vector<std::uint64_t> probe_words(std::size_t count, int bits) {
  std::vector<std::uint64_t> words(count);
  for (std::size_t at = 0; at < count; ++at)
    words[at] = at * 0x9e3779b97f4a7c15 & engines::Domain::of_bits(bits).max;
  return words;
}

class GridRun {
 public:
  GridRun(const std::string& spec, const Battery& battery, const RunOptions& options,
          const std::function<void(const GridProgress&)>& on_progress)
      : on_progress_(on_progress),
        clock_(options),
        workers_(options.threads),
        of_stream_(options),
        grid_{.spec = spec, .battery = battery, .alpha = options.alpha} {}

  MixerGrid complete(const OpenMixer& open) {
    std::vector<std::unique_ptr<engines::Mixer>> mixers;
    for (int thread = 0; thread < std::min(workers_.count(), kMostThreads); ++thread) {
      if (auto mixer = open()) mixers.push_back(std::move(mixer));
    }
    if (!mixers.empty()) {
      lay_out(mixers.front()->bits());
      study(*mixers.front());
      workers_.for_each_index(mixers.size(),
                              [&](std::size_t index) { test_streams(*mixers[index]); });
    }
    grid_.seconds = clock_.seconds();
    conclude_grid();
    return std::move(grid_);
  }

 private:
  bool must_stop() { return has_error_ || clock_.is_interrupted() || clock_.is_out_of_time(); }

  // The whole grid's p-value, if one of its parts has this one.
  double for_whole_grid(double log10_p) const {
    return std::min(0.0, log10_p + std::log10(static_cast<double>(grid_.streams.size() + 1)));
  }

  Verdict verdict_at(double log10_run_p) const {
    if (log10_run_p < std::log10(grid_.alpha)) return Verdict::kFail;
    return log10_run_p < kLog10Suspect ? Verdict::kSuspect : Verdict::kPass;
  }

  void lay_out(int bits) {
    grid_.bits = bits;
    for (const engines::CounterForm& form : engines::counter_forms(bits))
      grid_.streams.push_back({form});
    of_stream_.alpha /= static_cast<double>(grid_.streams.size() + 1);
    of_stream_.threads = 1;
    of_stream_.max_seconds.reset();
    of_stream_.interrupted = [this] { return must_stop(); };
    of_stream_.on_progress = [this](const Progress&) { show_progress(); };
    of_stream_.on_checkpoint = nullptr;
    of_stream_.on_counts = nullptr;
    const std::uint64_t most = engines::most_counts(bits) * static_cast<std::uint64_t>(bits / 8);
    if (of_stream_.max_bytes.value_or(grid_.battery.budget_bytes.value_or(0)) <= most) return;
    of_stream_.max_bytes = most;
    grid_.notes.push_back(
        {notes::kMixerStreamsEnd, {{"bytes", disclosed(most)}, {"counter_runs_out", bits == 32}}});
  }

  // What concerns the function as a whole. Throws Error if it is none.
  void study(engines::Mixer& mixer) {
    const engines::Cancelled cancelled = [this] { return must_stop(); };
    std::vector<std::uint64_t> once = probe_words(1024, grid_.bits), again = once;
    if (!mixer.apply(once, cancelled) || !mixer.apply(again, cancelled)) return;
    if (once != again) {
      throw Error(fmt::format(
          "'{}' gave two results for one input. A mixer must depend on its argument alone; test a "
          "generator with 'rngaudit test'.",
          grid_.spec));
    }
    if (grid_.bits == 32) {
      // A random function would repeat 512 times here.
      std::vector<std::uint64_t> results = probe_words(1 << 21, 32);
      if (!mixer.apply(results, cancelled)) return;
      Sorter()(results);
      restores_repeats_ = count_repeats<std::uint64_t>(results) == 0;
      grid_.notes.emplace_back(restores_repeats_ ? notes::kBijection : notes::kNoBijection);
    }
    grid_.avalanche = measure_avalanche(mixer, cancelled);
    if (!grid_.avalanche) return;
    grid_.avalanche_log10_run_p = for_whole_grid(grid_.avalanche->log10_p);
    grid_.avalanche_verdict = verdict_at(grid_.avalanche_log10_run_p);
  }

  void test_streams(engines::Mixer& mixer) {
    // An odd stride spreads even a run that is cut short over the whole grid.
    constexpr std::size_t kStride = 157;
    const std::size_t count = grid_.streams.size();
    for (std::size_t turn = 0; !must_stop() && (turn = next_turn_++) < count;) {
      GridStream& stream = grid_.streams[turn * kStride % count];
      RunResult run = run_stream(mixer, stream.form, of_stream_);
      if (run.verdict == Verdict::kFail)
        stream.first_failure_bytes = shortest_failure(mixer, stream.form, run);
      record(std::move(run), stream);
      show_progress();
    }
  }

  RunResult run_stream(engines::Mixer& mixer, const engines::CounterForm& form,
                       const RunOptions& options) const {
    const auto source = engines::open_mixed_counter(mixer, form, restores_repeats_);
    return run_battery(*source, grid_.battery, options);
  }

  // A weak mixer fails at the first checkpoint on every stream, which would make the grid all
  // alike. So shorter starts are tried by bisection, each as strictly as a checkpoint. No verdict
  // changes.
  std::uint64_t shortest_failure(engines::Mixer& mixer, const engines::CounterForm& form,
                                 const RunResult& run) {
    if (run.values > kBlockValues || grid_.battery.fixed) return run.bytes;
    RunOptions options = of_stream_;
    options.alpha *= kSpentPerCheckpoint;
    std::uint64_t shortest = run.bytes;
    int passing = kLeastLog2Bytes - 1, failing = 64 - std::countl_zero(run.bytes - 1);
    while (failing - passing > 1 && !must_stop()) {
      const int middle = (passing + failing) / 2;
      options.max_bytes = std::uint64_t{1} << middle;
      const bool fails = run_stream(mixer, form, options).verdict == Verdict::kFail;
      (fails ? failing : passing) = middle;
      if (fails) shortest = std::uint64_t{1} << middle;
    }
    return shortest;
  }

  void record(RunResult run, GridStream& stream) {
    const std::lock_guard lock(mutex_);
    stream.bytes = run.bytes;
    stream.log10_run_p = for_whole_grid(run.log10_run_p);
    // A stream that is suspect by itself is no surprise among hundreds.
    const bool is_settled = run.verdict >= Verdict::kFail;
    stream.verdict =
        is_settled ? run.verdict : std::min(verdict_at(stream.log10_run_p), Verdict::kSuspect);
    for (StatisticResult& statistic : run.results) {
      statistic.log10_run_p = for_whole_grid(statistic.log10_run_p);
      statistic.data.clear();
      const bool is_suspect =
          stream.verdict == Verdict::kSuspect && statistic.log10_run_p < kLog10Suspect;
      if (statistic.verdict == StatisticVerdict::kFail || is_suspect)
        stream.findings.push_back(std::move(statistic));
    }
    ++finished_;
    failed_ += stream.verdict == Verdict::kFail ? 1 : 0;
    if (run.verdict == Verdict::kError && !has_error_.exchange(true)) {
      grid_.message = fmt::format("on {}, {}", engines::describe(stream.form), run.message);
    } else if (run.verdict == Verdict::kIncomplete && run.stop != Stop::kInterrupted) {
      shortage_ = "on each stream, " + run.message;
    }
  }

  void show_progress() {
    if (!on_progress_) return;
    const std::lock_guard lock(mutex_);
    on_progress_({grid_.streams.size(), finished_, failed_, clock_.seconds()});
  }

  void conclude_grid() {
    grid_.log10_run_p = grid_.avalanche_log10_run_p;
    for (const GridStream& stream : grid_.streams)
      grid_.log10_run_p = std::min(grid_.log10_run_p, stream.log10_run_p);
    const bool has_failed = failed_ > 0 || grid_.avalanche_verdict == Verdict::kFail;
    const std::size_t unfinished = grid_.count(Verdict::kIncomplete);
    if (has_error_) {
      grid_.stop = Stop::kError;
      grid_.verdict = Verdict::kError;
      return;
    }
    if (unfinished == 0 && !grid_.streams.empty()) {
      grid_.verdict =
          has_failed ? Verdict::kFail : std::min(verdict_at(grid_.log10_run_p), Verdict::kSuspect);
      return;
    }
    grid_.verdict = has_failed ? Verdict::kFail : Verdict::kIncomplete;
    if (clock_.is_interrupted()) {
      grid_.stop = Stop::kInterrupted;
      grid_.message = "interrupted. The results so far are shown.";
    } else if (shortage_.empty()) {
      grid_.stop = Stop::kTimeLimit;
      grid_.message = fmt::format(
          "the time ran out with {} unfinished. Raise --max-time, or lower --max-bytes.",
          count_of(unfinished, "stream"));
    } else {
      grid_.message = shortage_;
    }
  }

  static constexpr int kMostThreads = 256;
  static constexpr int kLeastLog2Bytes = 10;

  const std::function<void(const GridProgress&)>& on_progress_;
  RunClock clock_;
  Workers workers_;
  RunOptions of_stream_;
  bool restores_repeats_ = false;
  std::atomic<std::size_t> next_turn_ = 0;
  std::atomic<bool> has_error_ = false;
  std::mutex mutex_;  // For the rest, while streams are tested.
  std::size_t finished_ = 0;
  std::size_t failed_ = 0;
  std::string shortage_;
  MixerGrid grid_;
};

}  // namespace

std::size_t MixerGrid::count(Verdict of_stream) const {
  return std::ranges::count(streams, of_stream, &GridStream::verdict);
}

std::uint64_t MixerGrid::bytes() const {
  std::uint64_t sum = 0;
  for (const GridStream& stream : streams) sum += stream.bytes;
  return sum;
}

MixerGrid run_grid(const std::string& spec, const OpenMixer& open, const Battery& battery,
                   const RunOptions& options,
                   const std::function<void(const GridProgress&)>& on_progress) {
  return GridRun(spec, battery, options, on_progress).complete(open);
}

}  // namespace rngaudit::battery
