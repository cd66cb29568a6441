#include "rngaudit/rngaudit.hpp"

#include <fmt/format.h>

#include "audit/findings/names.hpp"
#include "audit/findings/places.hpp"
#include "audit/json/result_json.hpp"
#include "audit/run_audit.hpp"
#include "library/callbacks.hpp"
#include "report/result/junit.hpp"
#include "report/result/result_document.hpp"
#include "report/result/result_page.hpp"
#include "support/error.hpp"

namespace rngaudit {
namespace {

audit::AuditRequest request_for(const TestOptions& options) {
  if (options.fail_on != "major" && options.fail_on != "minor") {
    throw Error(fmt::format("fail_on cannot be '{}'. Give major or minor.", options.fail_on));
  }
  audit::AuditRequest request{
      .source_options = {.seed = options.seed,
                         .bits = options.bits,
                         .range = options.range,
                         .format = options.format,
                         .column = options.column,
                         .decimal = options.decimal,
                         .endian = options.endian,
                         .step = options.step,
                         .members = options.member,
                         .as = options.as,
                         .compiler_flags = options.cflags,
                         .seed_function = options.seed_function,
                         .stall_seconds = options.stall_seconds},
      .only = options.only,
      .set = options.set,
      .memory = options.memory,
      .run = {.alpha = options.alpha,
              .threads = options.threads,
              .max_bytes = options.max_bytes,
              .max_seconds = options.max_seconds,
              .keep_going = options.keep_going,
              .fail_on = options.fail_on == "major" ? battery::Severity::kMajor
                                                    : battery::Severity::kMinor,
              .allowed = options.allow},
      .dist = options.dist,
      .dist_bits = options.dist_bits,
      .streams = options.streams,
      .spacing = options.spacing,
      .across_seeds = options.across_seeds,
      .baseline = options.baseline,
      .same_stream = options.same_stream,
      .no_sample = options.no_sample};
  if (!options.battery.empty() || !options.baseline) request.battery = options.battery;
  return request;
}

void refuse_source_options(const TestOptions& options) {
  if (options.seed || options.format || options.bits || options.range || options.column) {
    throw Error("seed, format, bits, range and column are options of test_source. Leave them out.");
  }
  if (options.endian || options.step || !options.member.empty()) {
    throw Error("endian, step and member are options of test_source. Leave them out.");
  }
  if (options.decimal || !options.cflags.empty() || options.seed_function ||
      options.stall_seconds) {
    throw Error(
        "decimal, cflags, seed_function and stall_seconds are options of test_source. Leave them "
        "out.");
  }
}

TestResult to_public(const audit::Audit& audit, const TestOptions& options) {
  const battery::RunResult& run = audit.result;
  const report::doc::Detail detail =
      options.verbose ? report::doc::Detail::kFull : report::doc::Detail::kCompact;
  TestResult result{
      .verdict = std::string(audit::name_of(audit.verdict())),
      .message = run.message,
      .fingerprint = run.fingerprint,
      .values = run.values,
      .summary = report::doc::to_terminal(report::summary_document(audit, detail), false),
      .json = audit::json_report(audit)};
  if (!run.message.empty()) result.summary += run.message + "\n";
  for (const battery::StatisticResult& row : run.results) {
    result.statistics.push_back(
        {.id = row.id,
         .test = row.test,
         .verdict = std::string(audit::name_of(row.verdict)),
         .statistic = row.statistic,
         .p_value = row.p_value,
         .log10_p = row.log10_p,
         .severity = std::string(row.severity ? audit::name_of(*row.severity) : ""),
         .finding = row.finding,
         .reason = row.reason});
  }
  return result;
}

TestResult run_test(audit::RequestedSource source, const TestOptions& options) {
  if (!std::holds_alternative<audit::SourceSpec>(source)) refuse_source_options(options);
  audit::AuditRequest request = request_for(options);
  request.source = std::move(source);
  audit::AuditHooks hooks{.cancelled = options.cancelled};
  if (options.on_progress) {
    hooks.on_progress = [&](const battery::Progress& progress) {
      options.on_progress({progress.bytes, progress.total_bytes, progress.seconds});
    };
  }
  if (options.on_checkpoint) {
    hooks.on_checkpoint = [&](const audit::Audit& so_far) {
      options.on_checkpoint(to_public(so_far, options));
    };
  }
  return to_public(audit::run_audit(request, hooks), options);
}

}  // namespace

inline namespace abi_2 {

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

}  // namespace abi_2

// These read the JSON, because the layout of TestResult is fixed by programs that are already
// linked.
std::optional<TestPlace> place_of(const TestResult& result, const std::string& id) {
  const audit::Audit audit = audit::parse_audit(result.json);
  for (const battery::StatisticResult& row : audit.result.results) {
    if (row.id == id && row.where)
      return TestPlace{row.where->first, row.where->last, audit::place_phrase(row)};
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
