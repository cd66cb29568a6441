#pragma once

#include "audit/result/audit.hpp"
#include "report/text/document.hpp"

namespace rngaudit::report {

// For a terminal or Markdown: the summary, what was tested, and the table of statistics.
doc::Document audit_document(const audit::Audit& audit, doc::Detail detail = doc::Detail::kCompact);

// The verdict, the findings, how much the tests read, and what a pass rules out. With a baseline,
// what became of each failure stands for the findings.
doc::Document summary_document(const audit::Audit& audit, doc::Detail detail);

// What was tested, how, and for how long.
doc::Facts run_facts(const battery::RunResult& result);

doc::Table statistics_table(const audit::Audit& audit, doc::Detail detail);

// The verdict of one statistic; with a baseline, a failure reads "known" or "REGRESSION".
doc::Text statistic_label(const audit::Audit& audit, const battery::StatisticResult& statistic);

// For a run that could not start.
doc::Document refusal_document(const std::string& subject, const std::string& cause);

}  // namespace rngaudit::report
