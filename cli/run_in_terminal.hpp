#pragma once

#include "audit/run_audit.hpp"
#include "cli/command.hpp"

namespace rngaudit::cli {

// What the command line asks of `source`. Throws Error.
AuditRequest request_of(const Invocation& invocation, const SourceSpec& source);

// Runs it under a progress bar, and tells standard error why if it ends without a verdict.
Audit run_in_terminal(PreparedAudit prepared, AuditHooks hooks);

}  // namespace rngaudit::cli
