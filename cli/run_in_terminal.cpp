#include "cli/run_in_terminal.hpp"

#include <fmt/core.h>

#include "audit/request_flags.hpp"
#include "cli/progress_bar.hpp"

namespace rngaudit::cli {

audit::AuditRequest request_of(const Invocation& invocation, const audit::SourceSpec& source) {
  audit::AuditRequest request = audit::read_request(invocation);
  request.source = source;
  request.command = invocation.words;
  return request;
}

audit::Audit run_in_terminal(audit::PreparedAudit prepared, audit::AuditHooks hooks) {
  audit::Audit audit = [&] {
    ProgressBar bar;
    hooks.on_progress = [&](const battery::Progress& progress) { bar.show(progress); };
    return audit::run_audit(std::move(prepared), hooks);
  }();
  if (!audit.result.message.empty()) fmt::print(stderr, "rngaudit: {}\n", audit.result.message);
  return audit;
}

}  // namespace rngaudit::cli
