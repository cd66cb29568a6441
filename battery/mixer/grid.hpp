#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "battery/mixer/avalanche.hpp"
#include "battery/run/scheduler.hpp"
#include "engines/mixer/mixed_counter.hpp"

// The mixer grid: a battery on each stream of Evensen's procedure, and the avalanche matrix. Alpha
// is split evenly between the streams and the matrix, which holds however they depend on each
// other.
namespace rngaudit::battery {

// Every log10_run_p here allows for the whole grid, and every verdict follows from it.
struct GridStream {
  // Where it first fails, or else how far it was read.
  std::uint64_t size() const { return verdict == Verdict::kFail ? first_failure_bytes : bytes; }

  engines::CounterForm form;
  Verdict verdict = Verdict::kIncomplete;
  std::uint64_t bytes = 0;                // A stream stops at the first checkpoint that fails.
  std::uint64_t first_failure_bytes = 0;  // Less than `bytes` if a shorter start fails too.
  double log10_run_p = 0;
  std::vector<StatisticResult>
      findings;  // Its statistics that have its verdict, unless that is a pass.
};

struct MixerGrid {
  std::size_t count(Verdict of_stream) const;
  std::uint64_t bytes() const;

  std::string spec;
  std::vector<std::string> command;
  int bits = 0;  // 0 if the run was interrupted before the mixer was loaded.
  Battery battery;
  double alpha = 0;

  Verdict verdict = Verdict::kIncomplete;
  double log10_run_p = 0;
  Stop stop = Stop::kBudget;
  double seconds = 0;
  std::string message;  // The cause and the cure of an error or an incomplete run.
  std::vector<Note> notes;

  std::vector<GridStream> streams;  // In the order of counter_forms.
  std::optional<Avalanche> avalanche;
  Verdict avalanche_verdict = Verdict::kIncomplete;
  double avalanche_log10_run_p = 0;
};

struct GridProgress {
  std::size_t streams = 0;
  std::size_t finished = 0;
  std::size_t failed = 0;
  double seconds = 0;
};

// Gives one more instance of the mixer, or null when interrupted. Called once for each thread.
using OpenMixer = std::function<std::unique_ptr<engines::Mixer>()>;

// `options.max_bytes` is for each stream, and `max_seconds` for them all; of its callbacks only
// `interrupted` is used. `on_progress` is called by one thread at a time. A mixer that breaks down
// gives Verdict::kError and the results so far. Throws Error if the run cannot start.
MixerGrid run_grid(const std::string& spec, const OpenMixer& open, const Battery& battery,
                   const RunOptions& options,
                   const std::function<void(const GridProgress&)>& on_progress = {});

}  // namespace rngaudit::battery
