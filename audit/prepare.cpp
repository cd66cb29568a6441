#include "audit/prepare.hpp"

#include <algorithm>

#include "audit/json/saved_result.hpp"
#include "audit/result/hide_values.hpp"
#include "audit/sized_battery.hpp"
#include "audit/source/open_source.hpp"
#include "audit/source/open_variates.hpp"
#include "battery/modes/row_run.hpp"
#include "battery/modes/seeding_run.hpp"
#include "battery/modes/variate_run.hpp"
#include "battery/run/data_need.hpp"
#include "engines/rows/row_source.hpp"
#include "support/error.hpp"

namespace rngaudit::audit {
namespace {

// Finds a mistake in `set` or `only` before the source is opened, whatever kind of rows it holds.
void try_choices_on_any_rows(const AuditRequest& request, battery::Battery battery) {
  for (const auto kind : {engines::Kind::kShuffles, engines::Kind::kDraws, engines::Kind::kTokens})
    battery::adapt_to_rows(battery, {.kind = kind});
  apply_set(request, battery);
  apply_only(request, battery);
}

// The battery gains the checks of an input's rows, which `set` and `only` may then name.
void open_one_stream(const AuditRequest& request, PreparedAudit& audit) {
  const auto* own = std::get_if<OwnSource>(&request.source);
  const bool may_have_rows = own != nullptr || std::get<SourceSpec>(request.source).is_input();
  audit.battery = may_have_rows ? named_battery(request) : chosen_battery(request);
  if (may_have_rows) try_choices_on_any_rows(request, audit.battery);
  if (request.memory) battery::set_memory(audit.battery, *request.memory);
  if (request.memory || !may_have_rows) require_memory(audit.battery);
  audit.forecast = Forecast{.bytes_per_second = rehearse(request, audit.battery)};
  audit.source = own != nullptr
                     ? (*own)()
                     : open_source(std::get<SourceSpec>(request.source), request.source_options);
  if (!may_have_rows) return;
  audit.hides_values = audit.hides_values || audit.source->info().may_hold_tokens;
  if (const engines::RowSource* const rows = engines::rows_behind(*audit.source)) {
    battery::adapt_to_rows(audit.battery, rows->shape());
    audit.annotate = battery::explain_recoded_findings;
    audit.hides_values = audit.hides_values || rows->shape().kind == engines::Kind::kTokens;
    // More rows name a flaw better, and these take no time.
    if (rows->is_short()) audit.options.keep_going = true;
  }
  apply_set(request, audit.battery);
  apply_only(request, audit.battery);
}

std::unique_ptr<engines::VariateSource> open_sampler(const AuditRequest& request,
                                                     const std::string& dist) {
  const int bits = request.dist_bits.value_or(engines::kDefaultRankBits);
  if (const auto* own = std::get_if<OwnVariates>(&request.source)) {
    auto law = engines::parse_law(dist);
    return engines::rank_numbers(std::move(law), (*own)(), bits, request.source_options.cancelled);
  }
  return open_variates(std::get<SourceSpec>(request.source), request.source_options, dist, bits);
}

// The battery gains the checks of the law, which `set` and `only` may then name.
void open_as_variates(const AuditRequest& request, const std::string& dist, PreparedAudit& audit) {
  audit.battery = named_battery(request);
  auto source = open_sampler(request, dist);
  battery::adapt_to_variates(audit.battery, source->law(), source->info().domain);
  apply_set(request, audit.battery);
  apply_only(request, audit.battery);
  audit.annotate = [&variates = *source](battery::RunResult& result) {
    battery::explain_rank_findings(variates, result);
  };
  audit.source = std::move(source);
}

// The battery gains the checks that compare streams, which `only` may then name.
void open_many_streams(const AuditRequest& request, PreparedAudit& audit) {
  audit.battery = named_battery(request);
  apply_set(request, audit.battery);
  engines::SourceOptions options = request.source_options;
  if (std::get<SourceSpec>(request.source).is_input()) options.as = "values";
  auto generator = open_seeded(std::get<SourceSpec>(request.source), options,
                               request.streams ? "--streams" : "--across-seeds");
  battery::SeedingRun run =
      request.streams
          ? battery::prepare_streams(*generator, *request.streams, request.spacing, audit.battery)
          : battery::prepare_across_seeds(std::move(generator), audit.battery, audit.options);
  const auto is_added = [&](const auto& entry) {
    return std::ranges::count(run.checks, entry.test, &battery::CheckConfig::test) > 0;
  };
  std::vector<battery::CheckConfig>& checks = audit.battery.checks;
  std::erase_if(checks, is_added);
  checks.insert(checks.begin(), run.checks.begin(), run.checks.end());
  apply_only(request, audit.battery);
  audit.source = std::move(run.source);
  audit.annotate = [added = run.checks, layout = run.layout](battery::RunResult& result) {
    battery::explain_woven_findings(added, layout, result);
  };
}

void adapt_to_baseline(const Baseline& baseline, PreparedAudit& audit) {
  require_comparable(baseline.result, audit.battery);
  battery::RunOptions& options = audit.options;
  // The run may stop at its first failure only if that is sure to be a regression.
  if (!baseline.makes_any_failure_new(audit.battery, options.alpha)) options.keep_going = true;
  if (is_endless(audit.battery, options) && !options.max_seconds) {
    options.max_bytes = baseline.result.bytes;
  }
}

}  // namespace

PreparedAudit prepare_audit(AuditRequest request, const engines::Cancelled& cancelled) {
  require_consistent(request);
  request.source_options.cancelled = cancelled;
  request.source_options.max_seconds = request.run.max_seconds;
  PreparedAudit audit{.options = request.run,
                      .hides_values = request.no_sample || request.source_options.as == "tokens",
                      .has_no_sample_flag = request.no_sample,
                      .joins_columns = request.source_options.column == "all",
                      .timing = request.timing,
                      .command = request.command};
  if (request.baseline) {
    const Baseline& baseline =
        audit.baseline.emplace(Baseline{load_audit(*request.baseline).result, request.same_stream});
    if (std::holds_alternative<std::monostate>(request.battery)) {
      request.battery = baseline.builtin_battery();
    }
  }
  try {
    if (request.dist) {
      open_as_variates(request, *request.dist, audit);
    } else if (request.compares_streams()) {
      open_many_streams(request, audit);
    } else {
      open_one_stream(request, audit);
    }
    size_for_source(request, audit.battery, audit.source);
  } catch (Error& error) {
    if (audit.hides_values) hide_values(error, request.no_sample);
    throw;
  }
  if (audit.hides_values) audit.options.secrecy = Secrecy::kHideValues;
  require_memory(audit.battery);
  audit.forecast = forecast_of(audit.battery, audit.source->info().domain, audit.options.alpha,
                               audit.forecast.value_or(Forecast()).bytes_per_second);
  if (audit.baseline) adapt_to_baseline(*audit.baseline, audit);
  return audit;
}

}  // namespace rngaudit::audit
