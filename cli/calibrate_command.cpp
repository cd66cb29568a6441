#include <fmt/format.h>

#include <chrono>

#include "audit/forecast.hpp"
#include "audit/json/calibration_json.hpp"
#include "audit/request_flags.hpp"
#include "audit/sized_battery.hpp"
#include "cli/progress_bar.hpp"
#include "cli/report_files.hpp"
#include "engines/builtin/registry.hpp"
#include "engines/declared_domain.hpp"
#include "engines/rescaled_source.hpp"
#include "report/reference/calibration_document.hpp"
#include "support/error.hpp"

namespace rngaudit::cli {
namespace {

ExitCode run_calibrate(const Invocation& invocation) {
  const std::string engine = invocation.operands.empty() ? "sfc64" : invocation.operands[0];
  audit::AuditRequest request = audit::read_request(invocation);
  request.run.interrupted = invocation.interrupted;
  battery::Battery battery = audit::chosen_battery(request);
  audit::size_for_generator(battery);
  audit::require_memory(battery);
  request.run.threads = audit::runs_at_once(battery, request.run.threads);
  const auto runs =
      static_cast<std::uint64_t>(invocation.integer("--runs", 1, 10'000'000).value_or(100));
  const std::uint64_t first_seed = invocation.integer("--seed", 0, INT64_MAX).value_or(1);
  const std::optional<engines::Domain> domain = engines::declared_domain(request.source_options);
  if (audit::is_endless(battery, request.run)) {
    throw Error(fmt::format("'{}' never ends on a sound source. Give --max-bytes.", battery.name));
  }
  const ReportFiles reports(invocation, {invocation.value("--battery").value_or("")});

  const auto open = [&](std::uint64_t run) {
    auto source = engines::open_engine(engine, std::to_string(first_seed + run));
    return domain ? engines::rescale(std::move(source), *domain) : std::move(source);
  };
  const auto began = std::chrono::steady_clock::now();
  const battery::Calibration calibration = [&] {
    ProgressBar bar;
    return battery::calibrate(open, battery, request.run, runs, [&](std::uint64_t done) {
      bar.show(std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count(),
               static_cast<double>(done) / static_cast<double>(runs),
               fmt::format("{} of {} runs", done, runs));
    });
  }();
  if (calibration.runs < runs)
    fmt::print(stderr, "rngaudit: interrupted after {} runs.\n", calibration.runs);
  if (calibration.runs == 0) return kExitIncomplete;
  const report::doc::Document document = report::calibration_document(calibration);
  write_reports(
      reports,
      [&](ReportFormat format) {
        return format == ReportFormat::kJson ? audit::calibration_json(calibration)
                                             : report::doc::to_markdown(document);
      },
      document);
  if (!calibration.is_clean()) return kExitFail;
  return calibration.runs < runs ? kExitIncomplete : kExitPass;
}

}  // namespace

Command calibrate_command() {
  std::vector<audit::Flag> flags = audit::run_flags();
  // Every run goes to its end, and every failure counts.
  std::erase_if(flags, [](const audit::Flag& flag) {
    return flag.name == "--keep-going" || flag.name == "--fail-on" || flag.name == "--allow" ||
           flag.name == "--max-time";
  });
  return {"calibrate",
          "Run a battery on many seeds of a sound engine, to see that its p-values are honest",
          {"ENGINE", "A sound built-in engine (default: sfc64)", 0},
          audit::join_flags(
              {{{"--runs", "N", "How many runs (default: 100)"},
                {"--seed", "N", "The first run's seed (default: 1)"},
                {"--bits", "N", "Cut the engine's values to N bits"},
                {"--range", "LO..HI", "Scale the engine's values to this range, without bias"}},
               flags,
               report_flags({ReportFormat::kJson, ReportFormat::kMarkdown})}),
          run_calibrate};
}

}  // namespace rngaudit::cli
