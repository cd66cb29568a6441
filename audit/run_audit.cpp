#include "audit/run_audit.hpp"

#include "audit/result/as_read.hpp"
#include "audit/result/hide_values.hpp"
#include "audit/result/misreading.hpp"
#include "audit/result/trace.hpp"
#include "engines/note_kinds.hpp"
#include "engines/streams/seeded_generator.hpp"

namespace rngaudit::audit {
namespace {

constexpr double kBriefTimingSeconds = 0.001;
constexpr double kFullTimingSeconds = 0.1;

Audit judged(const PreparedAudit& prepared, battery::RunResult result) {
  result.command = prepared.command;
  trace_flaws(*prepared.source, result);
  if (prepared.hides_values) hide_values(result, prepared.has_no_sample_flag);
  Audit audit{std::move(result)};
  if (prepared.baseline) audit.diff = prepared.baseline->judge(audit.result);
  return audit;
}

battery::RunOptions options_with_hooks(const PreparedAudit& prepared, const AuditHooks& hooks) {
  battery::RunOptions options = prepared.options;
  options.interrupted = hooks.cancelled;
  options.on_progress = hooks.on_progress;
  options.on_counts = hooks.on_counts;
  options.on_checkpoint = nullptr;
  if (hooks.on_checkpoint) {
    options.on_checkpoint = [&](const battery::RunResult& so_far) {
      hooks.on_checkpoint(judged(prepared, so_far));
    };
  }
  return options;
}

std::optional<Speed> time_source(engines::Source& source, Timing timing,
                                 const battery::RunResult& result) {
  if (timing == Timing::kBrief && result.source.format.empty()) {
    return measure_speed(source, kBriefTimingSeconds, result.values);
  }
  if (timing == Timing::kFull && result.stop != battery::Stop::kInterrupted) {
    return measure_speed(source, kFullTimingSeconds, result.values);
  }
  return {};
}

}  // namespace

Audit run_audit(const AuditRequest& request, const AuditHooks& hooks) {
  return run_audit(prepare_audit(request, hooks.cancelled), hooks);
}

Audit run_audit(PreparedAudit prepared, const AuditHooks& hooks) {
  const battery::RunOptions options = options_with_hooks(prepared, hooks);
  battery::RunResult result = battery::run_battery(*prepared.source, prepared.battery, options);
  battery::RunOptions unreported = options;
  unreported.on_checkpoint = nullptr;
  try {
    weigh_other_readings(prepared.source, unreported, result);
  } catch (Error& error) {
    if (prepared.hides_values) hide_values(error, prepared.has_no_sample_flag);
    throw;
  }
  engines::Source& source = *prepared.source;
  trace_end_of_input(source, prepared.options, result);
  if (prepared.annotate) prepared.annotate(result);
  if (!result.made_from) {
    say_how_values_were_read(result.source, prepared.joins_columns, result.rules_out);
    say_how_values_were_read(result.source, result.results);
  }
  const bool has_verdict = result.verdict <= battery::Verdict::kFail;
  if (has_verdict && engines::is_known_unrepeatable(source, hooks.cancelled)) {
    result.notes.emplace_back(notes::kUnrepeatable);
  }
  Audit audit = judged(prepared, std::move(result));
  if (has_verdict) audit.speed = time_source(source, prepared.timing, audit.result);
  return audit;
}

}  // namespace rngaudit::audit
