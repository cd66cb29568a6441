#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "audit/forecast.hpp"
#include "audit/regression/baseline.hpp"
#include "audit/request.hpp"

namespace rngaudit::audit {

// A request whose source is open and whose battery is settled, so that only the run is left.
struct PreparedAudit {
  std::unique_ptr<engines::Source> source;
  battery::Battery battery;
  battery::RunOptions options;
  std::optional<Baseline> baseline;
  std::function<void(battery::RunResult&)>
      annotate;  // Says in findings whose values they are; may be empty.
  bool hides_values = false;
  bool has_no_sample_flag = false;  // Tokens are hidden without it.
  bool joins_columns = false;
  Timing timing = Timing::kNone;
  std::vector<std::string> command;
  std::optional<Forecast> forecast;
};

// The first half of run_audit, for those who want every mistake found before a first run.
// `cancelled` ends a wait for the source, and must stay callable for as long as that is open.
// Throws Error.
PreparedAudit prepare_audit(AuditRequest request, const engines::Cancelled& cancelled = {});

}  // namespace rngaudit::audit
