#include <algorithm>

#include "audit/comparison/comparison.hpp"
#include "audit/json/saved_result.hpp"
#include "audit/source/open_source.hpp"
#include "cli/audit_job.hpp"
#include "cli/report_files.hpp"
#include "cli/source_files.hpp"
#include "report/comparison/comparison_document.hpp"
#include "support/error.hpp"

namespace rngaudit::cli {
namespace {

constexpr double kComparedSpeedSeconds = 0.1;

void refuse_shared_input(const std::vector<std::string>& specs) {
  if (std::count_if(specs.begin(), specs.end(), is_standard_input) > 1) {
    throw Error("standard input can be only one of the sources. Use exec:COMMAND for the others.");
  }
}

Audit audit_in_full(AuditJob& job) {
  // A run that stopped at a minor flaw would hide a major one, and leave the matrix half known.
  if (!job.is_endless()) job.options.keep_going = true;
  Audit audit{run_job(job)};
  if (audit.result.verdict <= Verdict::kFail && audit.result.stop != Stop::kInterrupted) {
    audit.speed = measure_speed(*job.source, kComparedSpeedSeconds, audit.result.values);
  }
  return audit;
}

ExitCode run_compare(const Invocation& invocation) {
  const std::vector<std::string>& specs = invocation.operands;
  refuse_shared_input(specs);
  std::vector<std::string> inputs{invocation.value("--battery").value_or("")};
  for (const std::string& spec : specs) {
    for (std::string& file : files_of_source(spec)) inputs.push_back(std::move(file));
  }
  const ReportFiles reports(invocation, inputs);

  // All are opened first, so that a mistake in the last does not cost the runs before it.
  std::vector<Contender> contenders(specs.size());
  std::vector<AuditJob> jobs(specs.size());
  for (std::size_t i = 0; i < specs.size(); ++i) {
    reports.attempt(specs[i], [&] {
      if (is_saved_report(specs[i])) {
        contenders[i] = {.audit = load_audit(specs[i]), .saved_in = specs[i]};
      } else {
        jobs[i] = open_job(invocation, specs[i]);
      }
    });
  }
  bool broke_down = false;
  for (std::size_t i = 0; i < specs.size(); ++i) {
    if (!jobs[i].source) continue;
    contenders[i].audit = audit_in_full(jobs[i]);
    broke_down = broke_down || contenders[i].audit.verdict() == Verdict::kError;
    jobs[i].source.reset();
  }

  const Comparison comparison = make_comparison(std::move(contenders));
  const doc::Document document = comparison_document(comparison);
  reports.write(
      [&](ReportFormat format) {
        if (format == ReportFormat::kJson) return json_report(comparison);
        return format == ReportFormat::kHtml ? html_report(comparison) : doc::to_markdown(document);
      },
      document);
  if (broke_down) return kExitError;
  return invocation.interrupted() ? kExitIncomplete : kExitPass;
}

}  // namespace

Command compare_command() {
  return {"compare",
          "Set generators side by side: their flaws and their speed",
          {"SOURCE", "Sources, as for test, and saved JSON results", 1, -1},
          join_flags({job_flags(), report_flags({ReportFormat::kJson, ReportFormat::kHtml,
                                                 ReportFormat::kMarkdown})}),
          run_compare};
}

}  // namespace rngaudit::cli
