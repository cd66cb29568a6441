#pragma once

#include <vector>

#include "audit/prepare.hpp"

namespace rngaudit::audit {

// Throws Error for sources that cannot all be read.
void require_separate_inputs(const std::vector<SourceSpec>& sources);

// As prepare_audit, for a run that shows all of a source's flaws, and its speed.
PreparedAudit prepare_contender(const AuditRequest& request, const engines::Cancelled& cancelled);

}  // namespace rngaudit::audit
