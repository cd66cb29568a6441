#pragma once

#include "audit/run_audit.hpp"
#include "cli/command.hpp"

namespace rngaudit::cli {

// What the command line asks of `source`. Throws Error.
audit::AuditRequest request_of(const Invocation& invocation, const audit::SourceSpec& source);

// Runs it under a progress bar, and tells standard error why if it ends without a verdict.
audit::Audit run_in_terminal(audit::PreparedAudit prepared, audit::AuditHooks hooks);

}  // namespace rngaudit::cli
