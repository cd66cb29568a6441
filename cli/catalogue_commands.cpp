#include <fmt/format.h>

#include "cli/report_files.hpp"
#include "report/reference/catalogue.hpp"
#include "support/error.hpp"

namespace rngaudit::cli {
namespace {

ExitCode show_catalogue(const Invocation& invocation, const report::doc::Document& document) {
  write_reports(
      ReportFiles(invocation, {}), [&](ReportFormat) { return report::doc::to_markdown(document); },
      document);
  return kExitPass;
}

ExitCode run_list(const Invocation& invocation) {
  const std::string kind = invocation.operands.empty() ? "" : invocation.operands[0];
  report::doc::Document document;
  if (kind.empty() || kind == "engines") report::doc::append(document, report::list_engines());
  if (kind.empty() || kind == "tests") report::doc::append(document, report::list_tests());
  if (kind.empty() || kind == "batteries") report::doc::append(document, report::list_batteries());
  if (document.empty())
    throw Error(fmt::format("there is no list of '{}'. Give engines, tests or batteries.", kind));
  return show_catalogue(invocation, document);
}

ExitCode run_explain(const Invocation& invocation) {
  const std::string& name = invocation.operands[0];
  return show_catalogue(invocation,
                        name == "tests" ? report::explain_tests() : report::explain(name));
}

}  // namespace

Command list_command() {
  return {"list",
          "List the engines, the tests or the batteries",
          {"KIND", "engines, tests or batteries", 0},
          report_flags({ReportFormat::kMarkdown}),
          run_list};
}

Command explain_command() {
  return {"explain",
          "Explain a test, an engine or a battery",
          {"NAME", "Its name, or 'tests' for every test"},
          report_flags({ReportFormat::kMarkdown}),
          run_explain};
}

}  // namespace rngaudit::cli
