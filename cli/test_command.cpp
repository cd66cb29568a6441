#include "cli/audit_job.hpp"
#include "cli/baseline.hpp"
#include "cli/report_files.hpp"
#include "cli/run_flags.hpp"
#include "cli/source_files.hpp"
#include "report/result/result_document.hpp"

namespace rngaudit::cli {
namespace {

// A saved result carries a speed for `compare`, from a timing too short to be felt.
constexpr double kSavedSpeedSeconds = 0.001;

Audit audit_source(const Invocation& invocation, const ReportFiles& reports) {
  const doc::Detail detail = chosen_detail(invocation);
  const Baseline baseline(invocation);
  AuditJob job = open_job(baseline.with_defaults(invocation), invocation.operands[0]);
  baseline.adjust(job);
  if (!job.battery.budget_bytes && !job.battery.fixed) {
    job.options.on_checkpoint = [&](RunResult so_far) {
      so_far.command = job.command;
      const Audit audit = baseline.judge(std::move(so_far));
      reports.refresh([&](ReportFormat format) { return render_audit(audit, format, detail); });
    };
  }
  Audit audit = baseline.judge(run_job(job));
  if (reports.has(ReportFormat::kJson) && audit.result.source.format.empty() &&
      audit.result.verdict <= Verdict::kFail) {
    audit.speed = measure_speed(*job.source, kSavedSpeedSeconds, audit.result.values);
  }
  return audit;
}

ExitCode run_test(const Invocation& invocation) {
  const std::string& spec = invocation.operands[0];
  std::vector<std::string> inputs = files_of_source(spec);
  inputs.push_back(invocation.value("--battery").value_or(""));
  inputs.push_back(invocation.value("--baseline").value_or(""));
  const ReportFiles reports(invocation, inputs);
  const Audit audit = reports.attempt(spec, [&] { return audit_source(invocation, reports); });
  const doc::Detail detail = chosen_detail(invocation);
  reports.write([&](ReportFormat format) { return render_audit(audit, format, detail); },
                audit_document(audit, detail));
  return exit_code(audit.verdict());
}

}  // namespace

Command test_command() {
  return {"test",
          "Test a generator, a file or a pipe",
          {"SOURCE", "An engine, a file, - for standard input, exec:COMMAND, or HEADER:TYPE"},
          join_flags({job_flags(), Baseline::flags(), audit_report_flags()}),
          run_test};
}

}  // namespace rngaudit::cli
