#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "battery/run/scheduler.hpp"

namespace rngaudit::battery {

// How often a p-value was at or below a level. An honest one is, at most that fraction of the time.
struct LevelCount {
  double level = 0;
  std::uint64_t hits = 0;
};

enum class Honesty { kUniform, kConservative, kTooSmall, kSkipped };

// The p-values of one statistic, or of the whole run, over many runs. Two tails count as one
// p-value: twice the smaller.
struct PValueSummary {
  std::string id;
  std::uint64_t runs = 0;  // In which it was not skipped.
  std::vector<LevelCount> levels;
  double log10_least = 0;
  Honesty honesty = Honesty::kSkipped;
};

struct Calibration {
  std::string source;
  engines::Domain domain;
  std::string battery;
  std::uint64_t runs = 0;  // Fewer than were asked for after an interruption.
  std::uint64_t bytes_per_run = 0;
  double alpha = 0;
  std::uint64_t failures = 0;  // At alpha.
  PValueSummary whole_run;
  std::vector<PValueSummary> statistics;

  bool is_clean() const;
};

// The chance that calibration calls anything dishonest when all is well.
inline constexpr double kCalibrationAlpha = 1e-4;

// Sums up `log10_p`, one a run. `claims` is the number of summaries that share kCalibrationAlpha.
PValueSummary summarise_p_values(std::string id, const std::vector<double>& log10_p, double alpha,
                                 std::size_t claims);

// Runs `battery` to its end on open(0) to open(runs - 1), side by side on options.threads. `open`
// and `on_run`, which gets the number of runs done, are called one at a time.
// Throws Error when a source does.
Calibration calibrate(const std::function<std::unique_ptr<engines::Source>(std::uint64_t)>& open,
                      const Battery& battery, const RunOptions& options, std::uint64_t runs,
                      const std::function<void(std::uint64_t)>& on_run = {});

}  // namespace rngaudit::battery
