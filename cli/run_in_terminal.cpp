#include "cli/run_in_terminal.hpp"

#include <fmt/format.h>

#include "audit/request_flags.hpp"
#include "cli/forecast_notice.hpp"
#include "cli/progress_bar.hpp"

namespace rngaudit::cli {

audit::AuditRequest request_of(const Invocation& invocation, const audit::SourceSpec& source) {
  audit::AuditRequest request = audit::read_request(invocation);
  request.source = source;
  request.command = invocation.words;
  return request;
}

audit::Audit run_in_terminal(audit::PreparedAudit prepared, audit::AuditHooks hooks) {
  ForecastNotice notice(prepared);
  audit::Audit audit = [&] {
    ProgressBar bar;
    hooks.on_progress = [&](const battery::Progress& progress) {
      constexpr double kSecondsToTime = 0.25;
      if (!notice.awaits_speed()) return bar.show(progress);
      if (progress.seconds >= kSecondsToTime) notice.tell_time(progress.bytes, progress.seconds);
    };
    return audit::run_audit(std::move(prepared), hooks);
  }();
  if (notice.awaits_speed() && audit.result.verdict == battery::Verdict::kIncomplete) {
    notice.tell_time(audit.result.bytes, audit.result.seconds);
  }
  if (!audit.result.message.empty()) fmt::print(stderr, "rngaudit: {}\n", audit.result.message);
  return audit;
}

}  // namespace rngaudit::cli
