#pragma once

#include "cli/command.hpp"
#include "cli/terminal.hpp"
#include "report/files/report_files.hpp"

namespace rngaudit::cli {

using report::audit_report_flags;
using report::chosen_detail;
using report::render_audit;
using report::report_flags;
using report::ReportFiles;
using report::ReportFormat;

// Writes every report, and prints `summary` unless a report takes standard output.
inline void write_reports(const ReportFiles& reports, const ReportFiles::Render& render,
                          const report::doc::Document& summary) {
  reports.write(render, [&] { print_document(summary); });
}

}  // namespace rngaudit::cli
