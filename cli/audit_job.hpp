#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "battery/scheduler.hpp"
#include "cli/command.hpp"

namespace rngaudit::cli {

// An open source and the battery to run on it, as a command line asks for them. A command may
// adjust any member between open_job and run_job.
struct AuditJob {
  std::unique_ptr<Source> source;
  Battery battery;
  RunOptions options;
  std::vector<std::string> command;
  std::function<void(RunResult&)> annotate;  // Adds what only the opener knows; may be empty.

  // True for `deep` and its like, which run until they fail or are stopped.
  bool is_endless() const {
    return !battery.budget_bytes && !battery.endless_budget_bytes && !battery.fixed &&
           !options.max_bytes;
  }
};

// Every flag that open_job reads.
std::vector<Flag> job_flags();

// The one place where flags become a source and a battery. Throws Error.
AuditJob open_job(const Invocation& invocation, const std::string& spec);

// Runs it under a progress bar, and tells standard error why if it ends without a verdict.
RunResult run_job(AuditJob& job);

// The same, but it prints nothing.
RunResult run_job_quietly(AuditJob& job);

}  // namespace rngaudit::cli
