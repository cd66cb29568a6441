#include <fmt/format.h>

#include <algorithm>

#include "audit/mixer/audit_mixer.hpp"
#include "audit/request_flags.hpp"
#include "cli/progress_bar.hpp"
#include "cli/report_files.hpp"
#include "cli/run_in_terminal.hpp"
#include "report/mixer/mixer_document.hpp"

namespace rngaudit::cli {
namespace {

battery::MixerGrid run_grid_in_terminal(const Invocation& invocation,
                                        const audit::SourceSpec& mixer) {
  ProgressBar bar;
  const auto show = [&](const battery::GridProgress& progress) {
    bar.show(progress.seconds,
             static_cast<double>(progress.finished) / static_cast<double>(progress.streams),
             fmt::format("{} of {} streams, {} failed", progress.finished, progress.streams,
                         progress.failed));
  };
  return audit::audit_mixer(request_of(invocation, mixer), invocation.interrupted, show);
}

ExitCode run_mixer(const Invocation& invocation) {
  const audit::SourceSpec mixer(invocation.operands[0]);
  std::vector<std::string> inputs = mixer.possible_files();
  inputs.push_back(invocation.value("--battery").value_or(""));
  const ReportFiles reports(invocation, inputs);
  const battery::MixerGrid grid =
      reports.attempt(mixer.text, [&] { return run_grid_in_terminal(invocation, mixer); });
  if (!grid.message.empty()) fmt::print(stderr, "rngaudit: {}\n", grid.message);
  write_reports(
      reports,
      [&](ReportFormat format) {
        return format == ReportFormat::kJson ? audit::json_report(grid) : report::html_report(grid);
      },
      report::mixer_document(grid));
  return exit_code(grid.verdict);
}

}  // namespace

Command mixer_command() {
  std::vector<audit::Flag> shared = audit::audit_flags();
  std::erase_if(shared, [](const audit::Flag& flag) {
    const auto kept = {"--only", "--set", "--threads", "--max-time", "--cflags", "--stall-time"};
    return std::ranges::find(kept, flag.name) == kept.end();
  });
  return {"mixer",
          "Test a hash of 64 or 32 bits on rotated, reversed and complemented counters",
          {"MIXER", "FILE:FUNCTION, in C or C++, from 64 bits to 64 or from 32 to 32"},
          audit::join_flags(
              {{{"--max-bytes", "SIZE",
                 "Read this much of each stream, in place of the battery's budget"},
                {"--battery", "BATTERY", "The battery for each stream (default: mixer)", "-b"},
                {"--alpha", "A",
                 "The chance that a perfect mixer fails the whole grid (default: 1e-6)"}},
               shared,
               report_flags({ReportFormat::kJson, ReportFormat::kHtml})}),
          run_mixer};
}

}  // namespace rngaudit::cli
