#pragma once

#include <vector>

#include "audit/findings/findings.hpp"

namespace rngaudit::audit {

// The findings of a run, less what the first of them would bring about anyway.
struct FoldedFindings {
  std::vector<TestStatistics> shown;         // As findings_of.
  std::vector<TestStatistics> consequences;  // Of the first statistic of shown[0].
};

// Only a plain fact about the values (Statistic::plainness) has consequences. No report can prove
// a cause, so this folds a test only if the flaw is of the kind, the size and the place to fail it.
FoldedFindings fold_findings(const battery::RunResult& result);

}  // namespace rngaudit::audit
