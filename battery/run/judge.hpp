#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "battery/run/scheduler.hpp"

namespace rngaudit::battery {

// Checkpoints double from 2^14 values, and a check may ask for one more. So there are at most 51,
// and some of alpha is always left.
inline constexpr double kSpentPerCheckpoint = 1.0 / 64;
// A whole-run p-value below this, but not below alpha, is suspect.
inline constexpr double kLog10Suspect = -3;

// What one check had to say at a checkpoint.
struct Evaluation {
  std::vector<Statistic> statistics;
  std::uint64_t bytes = 0;           // That it has read.
  std::optional<Statistic> windows;  // Of its later searches, if it has any.
  std::uint64_t window_bytes = 0;
};

// Turns p-values into verdicts, and holds one alpha over the whole run. Alpha is split evenly
// between the checks, a check's part between its statistics, and that between their tails. Each
// checkpoint on the way spends a fixed fraction of it, and the last one spends what is left.
// It is also the one place that reveals what the checks have said, as RunOptions::secrecy allows.
class Judge {
 public:
  // Both must outlive the judge.
  Judge(const Battery& battery, const RunOptions& options) : battery_(battery), options_(options) {}

  // Updates the results, the last of the checkpoints and log10_run_p of `run`. There is one
  // evaluation for each check. Only the last look may spend all the alpha that is left.
  void look(const std::vector<Evaluation>& evaluations, bool spends_all, RunResult& run);

  // Pass, suspect or fail; incomplete when every statistic is skipped.
  Verdict verdict(const RunResult& run) const;

  // After the last look: the strongest bound of each kind, of flaws that would not be tolerated.
  using Bounds = std::function<std::vector<RuledOut>(std::size_t check, double log_level)>;
  std::vector<RuledOut> rules_out(const engines::Domain& domain, const Bounds& bounds_of) const;

 private:
  std::vector<StatisticResult> results_of(const CheckConfig& check, const Evaluation& evaluation,
                                          double part_of_alpha) const;
  bool is_allowed(const CheckConfig& check, const std::string& id) const;
  StatisticVerdict grade(double log10_run_p) const;
  void round_p_values(StatisticResult& result) const;
  StatisticResult result_of(const CheckConfig& check, const Statistic& statistic,
                            double part_of_alpha) const;

  const Battery& battery_;
  const RunOptions& options_;
  double unspent_ = 1;
  // For each check, the logarithm of a tail that would have failed the last look. Absent if all its
  // statistics were skipped, or one of them is allowed to fail.
  std::vector<std::optional<double>> log_levels_;
};

}  // namespace rngaudit::battery
