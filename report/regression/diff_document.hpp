#pragma once

#include "audit/regression/diff.hpp"
#include "report/text/document.hpp"

namespace rngaudit::report {

// The verdict, whether the stream changed, and what became of each failure.
doc::Document diff_document(const audit::Diff& diff, doc::Detail detail = doc::Detail::kCompact);

// "REGRESSION", "known", "improved".
doc::Text change_label(audit::Change::Kind kind);

}  // namespace rngaudit::report
