#include <filesystem>

#include "audit/json/analysis_json.hpp"
#include "audit/source/source_spec.hpp"
#include "cli/report_files.hpp"
#include "engines/builtin/analyze_engine.hpp"
#include "report/html_page.hpp"
#include "report/reference/analysis_document.hpp"
#include "support/error.hpp"

namespace rngaudit::cli {
namespace {

void refuse_stream_source(const audit::SourceSpec& spec) {
  if (spec.kind == audit::SourceSpec::Kind::kEngine) return;
  std::error_code ignored;
  if (spec.kind == audit::SourceSpec::Kind::kStandardInput ||
      spec.kind == audit::SourceSpec::Kind::kCommand ||
      spec.text.find_first_of("./") != std::string::npos ||
      std::filesystem::exists(spec.text, ignored)) {
    throw Error("analyze needs a recurrence, and '" + spec.text +
                "' gives only values. Name a built-in engine, such as lcg:a=65539,c=0,m=2^31, or "
                "run 'rngaudit test', which looks for structure in the values.");
  }
}

ExitCode run_analyze(const Invocation& invocation) {
  const std::string& spec = invocation.operands[0];
  refuse_stream_source(spec);
  engines::AnalysisOptions options{.seed = invocation.value("--seed"),
                                   .cancelled = invocation.interrupted};
  if (const auto dimensions =
          invocation.integer("--dimensions", 2, engines::kMostSpectralDimensions)) {
    options.dimensions = static_cast<int>(*dimensions);
  }
  const ReportFiles reports(invocation, {});
  const engines::Analysis analysis = engines::analyze_engine(spec, options);
  const report::doc::Document document = report::analysis_document(analysis);
  write_reports(
      reports,
      [&](ReportFormat format) {
        if (format == ReportFormat::kJson) return audit::analysis_json(analysis);
        return format == ReportFormat::kHtml ? report::html_page("analyze " + spec, document)
                                             : report::doc::to_markdown(document);
      },
      document);
  return invocation.interrupted() ? kExitIncomplete : kExitPass;
}

}  // namespace

Command analyze_command() {
  return {"analyze",
          "Work out an engine's period and its spectral test from theory",
          {"ENGINE", "A built-in engine, such as randu or lcg:a=5,c=3,m=2^32"},
          audit::join_flags(
              {{{"--seed", "N", "The seed whose period is wanted"},
                {"--dimensions", "T", "Run the spectral test from 2 to T (default 8, at most 32)"}},
               report_flags({ReportFormat::kJson, ReportFormat::kHtml, ReportFormat::kMarkdown})}),
          run_analyze};
}

}  // namespace rngaudit::cli
