#pragma once

#include <optional>

#include "audit/result/audit.hpp"
#include "cli/audit_job.hpp"

namespace rngaudit::cli {

Flag same_stream_flag();

// What --baseline and --same-stream do to a run. Without them it does nothing.
class Baseline {
 public:
  static std::vector<Flag> flags();

  // Throws Error for a file that is missing or damaged.
  explicit Baseline(const Invocation& invocation);

  // Without --battery, the run takes the baseline's.
  Invocation with_defaults(Invocation invocation) const;

  // Keeps a known failure from ending the run. Throws Error if the two could not be compared.
  void adjust(AuditJob& job) const;

  Audit judge(RunResult result) const;

 private:
  std::optional<RunResult> saved_;
  bool same_stream_ = false;
};

}  // namespace rngaudit::cli
