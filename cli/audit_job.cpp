#include "cli/audit_job.hpp"

#include <fmt/core.h>

#include "cli/progress_bar.hpp"
#include "cli/run_flags.hpp"
#include "cli/source_flags.hpp"

namespace rngaudit::cli {

std::vector<Flag> job_flags() { return join_flags({run_flags(), source_flags()}); }

AuditJob open_job(const Invocation& invocation, const std::string& spec) {
  AuditJob job;
  job.command = invocation.words;
  job.battery = chosen_battery(invocation);
  job.options = run_options(invocation);
  job.source = open_source(spec, source_options(invocation));
  return job;
}

RunResult run_job(AuditJob& job) {
  RunResult result;
  {
    ProgressBar bar;
    RunOptions options = job.options;
    options.on_progress = [&](const Progress& progress) { bar.show(progress); };
    result = run_battery(*job.source, job.battery, options);
  }
  result.command = job.command;
  if (!result.message.empty()) fmt::print(stderr, "rngaudit: {}\n", result.message);
  return result;
}

}  // namespace rngaudit::cli
