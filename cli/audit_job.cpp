#include "cli/audit_job.hpp"

#include <fmt/core.h>

#include "cli/dist_flags.hpp"
#include "cli/progress_bar.hpp"
#include "cli/run_flags.hpp"
#include "cli/source_flags.hpp"
#include "cli/stream_flags.hpp"

namespace rngaudit::cli {

std::vector<Flag> job_flags() {
  return join_flags({run_flags(), source_flags(), dist_flags(), stream_flags()});
}

AuditJob open_job(const Invocation& invocation, const std::string& spec) {
  AuditJob job;
  job.command = invocation.words;
  job.options = run_options(invocation);
  if (asks_for_variates(invocation)) {
    open_variates_of(invocation, spec, job);
  } else if (asks_for_streams(invocation)) {
    open_streams_of(invocation, spec, job);
  } else {
    job.battery = chosen_battery(invocation);
    job.source = open_source(spec, source_options(invocation));
  }
  return job;
}

RunResult run_job_quietly(AuditJob& job) {
  RunResult result = run_battery(*job.source, job.battery, job.options);
  result.command = job.command;
  if (job.annotate) job.annotate(result);
  note_repeatability(job, result);
  return result;
}

RunResult run_job(AuditJob& job) {
  RunResult result;
  {
    ProgressBar bar;
    job.options.on_progress = [&](const Progress& progress) { bar.show(progress); };
    result = run_job_quietly(job);
    job.options.on_progress = nullptr;
  }
  if (!result.message.empty()) fmt::print(stderr, "rngaudit: {}\n", result.message);
  return result;
}

}  // namespace rngaudit::cli
