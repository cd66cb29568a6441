#include "audit/comparison/prepare_contender.hpp"

#include <algorithm>

#include "support/error.hpp"

namespace rngaudit::audit {

void require_separate_inputs(const std::vector<SourceSpec>& sources) {
  if (std::ranges::count(sources, SourceSpec::Kind::kStandardInput, &SourceSpec::kind) > 1) {
    throw Error("standard input can be only one of the sources. Use exec:COMMAND for the others.");
  }
}

PreparedAudit prepare_contender(const AuditRequest& request, const engines::Cancelled& cancelled) {
  PreparedAudit prepared = prepare_audit(request, cancelled);
  // A run that stopped at a minor flaw would hide a major one, and leave the matrix half known.
  if (!is_endless(prepared.battery, prepared.options)) prepared.options.keep_going = true;
  prepared.timing = Timing::kFull;
  return prepared;
}

}  // namespace rngaudit::audit
