#include "cli/run_in_terminal.hpp"

#include <fmt/core.h>

#include "audit/request_flags.hpp"
#include "cli/progress_bar.hpp"

namespace rngaudit::cli {

AuditRequest request_of(const Invocation& invocation, const SourceSpec& source) {
  AuditRequest request = read_request(invocation);
  request.source = source;
  request.command = invocation.words;
  return request;
}

Audit run_in_terminal(PreparedAudit prepared, AuditHooks hooks) {
  Audit audit = [&] {
    ProgressBar bar;
    hooks.on_progress = [&](const Progress& progress) { bar.show(progress); };
    return run_audit(std::move(prepared), hooks);
  }();
  if (!audit.result.message.empty()) fmt::print(stderr, "rngaudit: {}\n", audit.result.message);
  return audit;
}

}  // namespace rngaudit::cli
