#include "cli/report_files.hpp"
#include "cli/run_in_terminal.hpp"
#include "report/result/result_document.hpp"

namespace rngaudit::cli {
namespace {

audit::Audit audit_source(const Invocation& invocation, const audit::SourceSpec& source,
                          const ReportFiles& reports) {
  audit::AuditRequest request = request_of(invocation, source);
  // A saved result carries a speed for `compare`.
  if (reports.has(ReportFormat::kJson)) request.timing = audit::Timing::kBrief;
  audit::PreparedAudit prepared = audit::prepare_audit(request, invocation.interrupted);
  audit::AuditHooks hooks{.cancelled = invocation.interrupted};
  if (report::is_worth_refreshing(prepared.battery)) {
    hooks.on_checkpoint = [&, detail = chosen_detail(invocation)](const audit::Audit& so_far) {
      reports.refresh(report::renderer_of(so_far, detail));
    };
  }
  return run_in_terminal(std::move(prepared), hooks);
}

ExitCode run_test(const Invocation& invocation) {
  const audit::SourceSpec source(invocation.operands[0]);
  std::vector<std::string> inputs = source.possible_files();
  inputs.push_back(invocation.value("--battery").value_or(""));
  inputs.push_back(invocation.value("--baseline").value_or(""));
  const ReportFiles reports(invocation, inputs);
  const audit::Audit audit =
      reports.attempt(source.text, [&] { return audit_source(invocation, source, reports); });
  const report::doc::Detail detail = chosen_detail(invocation);
  write_reports(reports, report::renderer_of(audit, detail), report::audit_document(audit, detail));
  return exit_code(audit.verdict());
}

}  // namespace

Command test_command() {
  return {"test",
          "Test a generator, a file or a pipe",
          {"SOURCE", "An engine, a file, - for standard input, exec:COMMAND, or HEADER:TYPE"},
          report::test_flags(),
          run_test};
}

}  // namespace rngaudit::cli
