#include "audit/json/saved_result.hpp"
#include "cli/report_files.hpp"
#include "report/result/result_document.hpp"

namespace rngaudit::cli {
namespace {

ExitCode run_report(const Invocation& invocation) {
  const ReportFiles reports(invocation, invocation.operands);
  const report::doc::Detail detail = chosen_detail(invocation);
  const std::string& path = invocation.operands[0];
  const audit::Audit audit = reports.attempt(path, [&] { return audit::load_audit(path); });
  write_reports(reports, report::renderer_of(audit, detail), report::audit_document(audit, detail));
  return kExitPass;
}

}  // namespace

Command report_command() {
  return {"report",
          "Show a saved result again, or write it in another format",
          {"RESULT", "A JSON result of 'rngaudit test'; - is standard input"},
          audit_report_flags(),
          run_report};
}

}  // namespace rngaudit::cli
