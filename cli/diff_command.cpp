#include <fmt/format.h>

#include "audit/json/result_json.hpp"
#include "audit/json/saved_result.hpp"
#include "audit/request_flags.hpp"
#include "cli/report_files.hpp"
#include "report/regression/diff_document.hpp"
#include "support/printable.hpp"

namespace rngaudit::cli {
namespace {

std::vector<audit::Flag> tolerance_flags() {
  std::vector<audit::Flag> flags = audit::run_flags();
  std::erase_if(flags, [](const audit::Flag& flag) {
    return flag.name != "--allow" && flag.name != "--fail-on";
  });
  return flags;
}

audit::Audit load_and_diff(const Invocation& invocation) {
  const audit::AuditRequest request = audit::read_request(invocation);
  const battery::RunResult baseline = audit::load_audit(invocation.operands[0]).result;
  audit::Audit audit = audit::load_audit(invocation.operands[1]);
  audit.diff = audit::diff_results(baseline, audit.result,
                                   {request.same_stream, request.run.fail_on, request.run.allowed});
  return audit;
}

ExitCode run_diff(const Invocation& invocation) {
  const ReportFiles reports(invocation, invocation.operands);
  const report::doc::Detail detail = chosen_detail(invocation);
  const audit::Audit audit =
      reports.attempt(invocation.operands[1], [&] { return load_and_diff(invocation); });
  const audit::Diff& diff = *audit.diff;
  if (diff.verdict == battery::Verdict::kError) {
    fmt::print(stderr, "rngaudit: {}\n",
               printable(audit.result.message.empty() ? diff.summary : audit.result.message));
  }
  write_reports(
      reports,
      [&](ReportFormat format) {
        return format == ReportFormat::kJson ? audit::json_report(diff)
                                             : render_audit(audit, format, detail);
      },
      report::diff_document(diff, detail));
  return exit_code(diff.verdict);
}

}  // namespace

Command diff_command() {
  return {"diff",
          "Say whether a generator changed, or got worse, between two saved results",
          {"RESULT", "The old JSON result, then the new", 2, 2},
          audit::join_flags({{audit::same_stream_flag()}, tolerance_flags(), audit_report_flags()}),
          run_diff};
}

}  // namespace rngaudit::cli
