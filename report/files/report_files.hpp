#pragma once

#include <functional>
#include <string>
#include <vector>

#include "audit/flags.hpp"
#include "audit/result/audit.hpp"
#include "report/text/document.hpp"
#include "support/error.hpp"
#include "support/output_file.hpp"

namespace rngaudit::report {

enum class ReportFormat { kJson, kHtml, kJunit, kMarkdown };

// --json and its like, for the formats that a command can write.
std::vector<audit::Flag> report_flags(const std::vector<ReportFormat>& formats);

// Those of all four formats, and --verbose.
std::vector<audit::Flag> audit_report_flags();
doc::Detail chosen_detail(const audit::GivenFlags& given);

// Every flag of `rngaudit test`, for the command and the library alike.
std::vector<audit::Flag> test_flags();

std::string render_audit(const audit::Audit& audit, ReportFormat format, doc::Detail detail);

// The reports that flags ask for.
class ReportFiles {
 public:
  using Render = std::function<std::string(ReportFormat)>;

  // Throws Error, before any work is done, for a path that cannot be written, that is given twice,
  // or that is one of `inputs`.
  ReportFiles(const audit::GivenFlags& given, const std::vector<std::string>& inputs);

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

  // Writes every report, and calls `print_summary` unless a report takes standard output. One that
  // fails does not cost the others: the Error comes after all were tried.
  void write(const Render& render, const std::function<void()>& print_summary = {}) const;

  bool has(ReportFormat format) const;
  bool empty() const { return files_.empty(); }

  // Brings the files up to date during a long run. Errors wait for the final write.
  void refresh(const Render& render) const;

 private:
  [[noreturn]] void report_refusal(const std::string& subject, const std::string& cause) const;

  std::vector<std::pair<ReportFormat, OutputFile>> files_;
};

// `audit` must outlive the result.
ReportFiles::Render renderer_of(const audit::Audit& audit, doc::Detail detail);

// Whether a run may last so long that its reports should be written at each checkpoint.
bool is_worth_refreshing(const battery::Battery& battery);

}  // namespace rngaudit::report
