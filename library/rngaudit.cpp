#include "rngaudit/rngaudit.hpp"

#include <fmt/format.h>

#include "audit/findings/names.hpp"
#include "audit/findings/places.hpp"
#include "audit/json/result_json.hpp"
#include "audit/request_flags.hpp"
#include "audit/run_audit.hpp"
#include "library/callbacks.hpp"
#include "library/option_flags.hpp"
#include "report/files/report_files.hpp"
#include "report/result/junit.hpp"
#include "report/result/result_document.hpp"
#include "report/result/result_page.hpp"
#include "support/error.hpp"

namespace rngaudit {
namespace {

// The caller's own generator comes seeded, and gives values in a range of its own.
void refuse_source_flags(const audit::GivenFlags& given) {
  const bool says_values = given.value("--as") == "values" || given.value("--as") == "auto";
  for (const audit::Flag& flag : audit::source_flags()) {
    if (!given.has(flag.name) || (flag.name == "--as" && says_values)) continue;
    throw Error(flag.name + " is an option of test_source. Leave it out.");
  }
}

TestResult to_public(const audit::Audit& audit, report::doc::Detail detail) {
  const battery::RunResult& run = audit.result;
  TestResult result{
      .verdict = std::string(audit::name_of(audit.verdict())),
      .message = run.message,
      .fingerprint = run.fingerprint,
      .values = run.values,
      .summary = report::doc::to_terminal(report::summary_document(audit, detail), false),
      .json = audit::json_report(audit)};
  if (!run.message.empty()) result.summary += run.message + "\n";
  for (const battery::StatisticResult& statistic : run.results) {
    result.statistics.push_back(
        {.id = statistic.id,
         .test = statistic.test,
         .verdict = std::string(audit::name_of(statistic.verdict)),
         .statistic = statistic.value,
         .p_value = statistic.p_value,
         .log10_p = statistic.log10_p,
         .severity = std::string(statistic.severity ? audit::name_of(*statistic.severity) : ""),
         .finding = statistic.finding,
         .reason = statistic.reason});
  }
  return result;
}

audit::Audit audit_with_callbacks(const audit::AuditRequest& request, const TestOptions& options,
                                  const report::ReportFiles& reports, report::doc::Detail detail) {
  audit::PreparedAudit prepared = audit::prepare_audit(request, options.cancelled);
  audit::AuditHooks hooks{.cancelled = options.cancelled};
  if (options.on_progress) {
    hooks.on_progress = [&](const battery::Progress& progress) {
      options.on_progress({progress.bytes, progress.total_bytes, progress.seconds});
    };
  }
  const bool refreshes = !reports.empty() && report::is_worth_refreshing(prepared.battery);
  if (options.on_checkpoint || refreshes) {
    hooks.on_checkpoint = [&](const audit::Audit& so_far) {
      if (refreshes) reports.refresh(report::renderer_of(so_far, detail));
      if (options.on_checkpoint) options.on_checkpoint(to_public(so_far, detail));
    };
  }
  return audit::run_audit(std::move(prepared), hooks);
}

TestResult run_test(const audit::RequestedSource& source, const TestOptions& options) {
  const audit::GivenFlags given = flags_of(options);
  const auto* const spec = std::get_if<audit::SourceSpec>(&source);
  std::vector<std::string> inputs = spec ? spec->possible_files() : std::vector<std::string>();
  inputs.push_back(given.value("--battery").value_or(""));
  inputs.push_back(given.value("--baseline").value_or(""));
  const report::ReportFiles reports(given, inputs);
  const report::doc::Detail detail = report::chosen_detail(given);
  const audit::Audit audit = reports.attempt(spec ? spec->text : "generator", [&] {
    if (spec == nullptr) refuse_source_flags(given);
    audit::AuditRequest request = audit::read_request(given);
    request.source = source;
    return audit_with_callbacks(request, options, reports, detail);
  });
  reports.write(report::renderer_of(audit, detail));
  return to_public(audit, detail);
}

}  // namespace

inline namespace abi_3 {

TestResult test_values(const FillFunction& fill, std::uint64_t min, std::uint64_t max,
                       const TestOptions& options) {
  if (min >= max) {
    throw Error(
        fmt::format("the range cannot be {}..{}. Its min must be below its max.", min, max));
  }
  return run_test(
      audit::OwnSource([&] { return open_callback(fill, engines::Domain::of_range(min, max)); }),
      options);
}

TestResult test_source(const std::string& source, const TestOptions& options) {
  return run_test(audit::SourceSpec(source), options);
}

TestResult test_variates(const VariateFillFunction& fill, const TestOptions& options) {
  return run_test(audit::OwnVariates([&] { return open_callback(fill); }), options);
}

}  // namespace abi_3

// These read the JSON, because the layout of TestResult is fixed by programs that are already
// linked.
std::optional<TestPlace> place_of(const TestResult& result, const std::string& id) {
  const audit::Audit audit = audit::parse_audit(result.json);
  for (const battery::StatisticResult& statistic : audit.result.results) {
    if (statistic.id == id && statistic.where)
      return TestPlace{statistic.where->first, statistic.where->last,
                       audit::place_phrase(statistic)};
  }
  return {};
}

std::vector<TestBound> rules_out(const TestResult& result) {
  const audit::Audit audit = audit::parse_audit(result.json);
  std::vector<TestBound> bounds;
  bounds.reserve(audit.result.rules_out.size());
  for (const battery::RuledOut& each : audit.result.rules_out)
    bounds.push_back({each.kind, each.bound, each.text});
  return bounds;
}

std::string render_report(const TestResult& result, const std::string& format) {
  const audit::Audit audit = audit::parse_audit(result.json);
  if (format == "html") return report::html_report(audit);
  if (format == "junit") return report::junit_report(audit);
  if (format == "markdown") return report::doc::to_markdown(report::audit_document(audit));
  throw Error(fmt::format("the format cannot be '{}'. Give html, junit or markdown.", format));
}

}  // namespace rngaudit
