#include "audit/comparison/prepare_contender.hpp"

#include <algorithm>

#include "audit/json/saved_result.hpp"
#include "support/error.hpp"

namespace rngaudit::audit {

void require_separate_inputs(const std::vector<SourceSpec>& sources) {
  if (std::ranges::count(sources, SourceSpec::Kind::kStandardInput, &SourceSpec::kind) > 1) {
    throw Error("standard input can be only one of the sources. Use exec:COMMAND for the others.");
  }
}

Audit load_contender(const std::string& path, bool hides_values) {
  Audit audit = load_audit(path);
  if (hides_values && !audit.result.hides_values) {
    throw Error("'" + path + "' was saved with its values. Make that run again with --no-sample.");
  }
  return audit;
}

PreparedAudit prepare_contender(const AuditRequest& request, const engines::Cancelled& cancelled) {
  PreparedAudit prepared = prepare_audit(request, cancelled);
  // A run that stopped at a minor flaw would hide a major one, and leave the matrix half known.
  if (!is_endless(prepared.battery, prepared.options)) prepared.options.keep_going = true;
  prepared.timing = Timing::kFull;
  return prepared;
}

}  // namespace rngaudit::audit
