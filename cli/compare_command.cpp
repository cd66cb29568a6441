#include "audit/comparison/comparison.hpp"
#include "audit/comparison/prepare_contender.hpp"
#include "audit/json/saved_result.hpp"
#include "audit/request_flags.hpp"
#include "cli/report_files.hpp"
#include "cli/run_in_terminal.hpp"
#include "report/comparison/comparison_document.hpp"

namespace rngaudit::cli {
namespace {

ExitCode run_compare(const Invocation& invocation) {
  const std::vector<audit::SourceSpec> sources(invocation.operands.begin(),
                                               invocation.operands.end());
  audit::require_separate_inputs(sources);
  std::vector<std::string> inputs{invocation.value("--battery").value_or("")};
  for (const audit::SourceSpec& source : sources) {
    for (std::string& file : source.possible_files()) inputs.push_back(std::move(file));
  }
  const ReportFiles reports(invocation, inputs);

  // All are opened first, so that a mistake in the last does not cost the runs before it.
  std::vector<audit::Contender> contenders(sources.size());
  std::vector<audit::PreparedAudit> runs(sources.size());
  for (std::size_t i = 0; i < sources.size(); ++i) {
    const std::string& text = sources[i].text;
    reports.attempt(text, [&] {
      if (audit::is_saved_report(text)) {
        contenders[i] = {.audit = audit::load_contender(text, invocation.has("--no-sample")),
                         .saved_in = text};
      } else {
        runs[i] =
            audit::prepare_contender(request_of(invocation, sources[i]), invocation.interrupted);
      }
    });
  }
  bool broke_down = false;
  for (std::size_t i = 0; i < sources.size(); ++i) {
    if (!runs[i].source) continue;
    contenders[i].audit =
        run_in_terminal(std::move(runs[i]), {.cancelled = invocation.interrupted});
    broke_down = broke_down || contenders[i].audit.verdict() == battery::Verdict::kError;
  }

  const audit::Comparison comparison = audit::make_comparison(std::move(contenders));
  const report::doc::Document document = report::comparison_document(comparison);
  write_reports(
      reports,
      [&](ReportFormat format) {
        if (format == ReportFormat::kJson) return audit::json_report(comparison);
        return format == ReportFormat::kHtml ? report::html_report(comparison)
                                             : report::doc::to_markdown(document);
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
          audit::join_flags(
              {audit::audit_flags(),
               report_flags({ReportFormat::kJson, ReportFormat::kHtml, ReportFormat::kMarkdown})}),
          run_compare};
}

}  // namespace rngaudit::cli
