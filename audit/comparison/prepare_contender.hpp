#pragma once

#include <vector>

#include "audit/prepare.hpp"
#include "audit/result/audit.hpp"

namespace rngaudit::audit {

// Throws Error for sources that cannot all be read.
void require_separate_inputs(const std::vector<SourceSpec>& sources);

// Throws Error if values are to be hidden, and the saved result shows them: its findings are only
// words by now.
Audit load_contender(const std::string& path, bool hides_values);

// As prepare_audit, for a run that shows all of a source's flaws, and its speed.
PreparedAudit prepare_contender(const AuditRequest& request, const engines::Cancelled& cancelled);

}  // namespace rngaudit::audit
