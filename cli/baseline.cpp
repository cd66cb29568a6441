#include "cli/baseline.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "audit/json/saved_result.hpp"
#include "support/error.hpp"
#include "support/printable.hpp"
#include "support/version.hpp"

namespace rngaudit::cli {

Flag same_stream_flag() {
  return {"--same-stream", "", "Also fail if the values differ from the baseline's"};
}

std::vector<Flag> Baseline::flags() {
  return {{"--baseline", "FILE", "Fail only on a regression from this saved JSON result"},
          same_stream_flag()};
}

Baseline::Baseline(const Invocation& invocation) : same_stream_(invocation.has("--same-stream")) {
  if (const auto path = invocation.value("--baseline")) {
    saved_ = load_audit(*path).result;
  } else if (same_stream_) {
    throw Error("--same-stream has nothing to compare with. Add --baseline OLD.json.");
  }
}

Invocation Baseline::with_defaults(Invocation invocation) const {
  if (!saved_ || invocation.has("--battery")) return invocation;
  const std::string& name = saved_->battery.name;
  const std::vector<std::string> builtin = builtin_battery_names();
  if (std::find(builtin.begin(), builtin.end(), name) == builtin.end()) {
    throw Error(fmt::format("the baseline's battery, '{}', is not built in. Give its file with -b.",
                            printable(name)));
  }
  invocation.flags["--battery"] = {name};
  return invocation;
}

void Baseline::adjust(AuditJob& job) const {
  if (!saved_) return;
  require_comparable(*saved_, job.battery);
  // The run may stop at its first failure only if that is sure to be a regression.
  const auto passes = [](const auto& row) { return row.verdict != StatisticVerdict::kFail; };
  const bool any_failure_is_new =
      std::all_of(saved_->results.begin(), saved_->results.end(), passes) &&
      saved_->battery.checks == job.battery.checks && saved_->version == version() &&
      saved_->alpha == job.options.alpha;
  if (!any_failure_is_new) job.options.keep_going = true;
  if (job.is_endless() && !job.options.max_seconds) job.options.max_bytes = saved_->bytes;
}

Audit Baseline::judge(RunResult result) const {
  Audit audit{std::move(result)};
  if (saved_) audit.diff = diff_results(*saved_, audit.result, {.same_stream = same_stream_});
  return audit;
}

}  // namespace rngaudit::cli
