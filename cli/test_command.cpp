#include "audit/request_flags.hpp"
#include "cli/report_files.hpp"
#include "cli/run_in_terminal.hpp"
#include "report/result/result_document.hpp"

namespace rngaudit::cli {
namespace {

Audit audit_source(const Invocation& invocation, const SourceSpec& source,
                   const ReportFiles& reports) {
  AuditRequest request = request_of(invocation, source);
  // A saved result carries a speed for `compare`.
  if (reports.has(ReportFormat::kJson)) request.timing = Timing::kBrief;
  PreparedAudit prepared = prepare_audit(request, invocation.interrupted);
  AuditHooks hooks{.cancelled = invocation.interrupted};
  if (!prepared.battery.budget_bytes && !prepared.battery.fixed) {
    hooks.on_checkpoint = [&, detail = chosen_detail(invocation)](const Audit& so_far) {
      reports.refresh([&](ReportFormat format) { return render_audit(so_far, format, detail); });
    };
  }
  return run_in_terminal(std::move(prepared), hooks);
}

ExitCode run_test(const Invocation& invocation) {
  const SourceSpec source(invocation.operands[0]);
  std::vector<std::string> inputs = source.possible_files();
  inputs.push_back(invocation.value("--battery").value_or(""));
  inputs.push_back(invocation.value("--baseline").value_or(""));
  const ReportFiles reports(invocation, inputs);
  const Audit audit =
      reports.attempt(source.text, [&] { return audit_source(invocation, source, reports); });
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
          join_flags({audit_flags(), {baseline_flag(), same_stream_flag()}, audit_report_flags()}),
          run_test};
}

}  // namespace rngaudit::cli
