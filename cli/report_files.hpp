#pragma once

#include <functional>
#include <string>
#include <vector>

#include "audit/result/audit.hpp"
#include "cli/command.hpp"
#include "report/text/document.hpp"
#include "support/error.hpp"
#include "support/output_file.hpp"

namespace rngaudit::cli {

enum class ReportFormat { kJson, kHtml, kJunit, kMarkdown };

// --json and its like, for the formats that a command can write.
std::vector<audit::Flag> report_flags(const std::vector<ReportFormat>& formats);

// Those of all four formats, and --verbose.
std::vector<audit::Flag> audit_report_flags();
report::doc::Detail chosen_detail(const Invocation& invocation);

std::string render_audit(const audit::Audit& audit, ReportFormat format,
                         report::doc::Detail detail);

// The reports that the command line asks for.
class ReportFiles {
 public:
  using Render = std::function<std::string(ReportFormat)>;

  // Throws Error, before any work is done, for a path that cannot be written, that is given twice,
  // or that is one of `inputs`.
  ReportFiles(const Invocation& invocation, const std::vector<std::string>& inputs);

  // Returns what `work` does. If it throws Error, no earlier report may pass for this run's: JUnit
  // and Markdown, which a CI job shows, get the error. JSON and HTML may be a baseline or days of
  // work, which a typing mistake must not cost, so they stay, and the Error says so.
  template <class Work>
  auto attempt(const std::string& subject, const Work& work) const {
    try {
      return work();
    } catch (const Error& error) {
      report_refusal(subject, error.what());
    }
  }

  // Writes every report, and prints `summary` unless a report takes standard output. One that
  // fails does not cost the others: the Error comes after all were tried.
  void write(const Render& render, const report::doc::Document& summary) const;

  bool has(ReportFormat format) const;

  // Brings the files up to date during a long run. Errors wait for the final write.
  void refresh(const Render& render) const;

 private:
  [[noreturn]] void report_refusal(const std::string& subject, const std::string& cause) const;

  std::vector<std::pair<ReportFormat, OutputFile>> files_;
};

}  // namespace rngaudit::cli
