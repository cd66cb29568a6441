#include <fmt/core.h>

#include "cli/progress_bar.hpp"
#include "cli/report_files.hpp"
#include "cli/run_flags.hpp"
#include "cli/source_flags.hpp"
#include "report/json/result_json.hpp"
#include "report/result_document.hpp"
#include "report/text/escape.hpp"

namespace rngaudit::cli {
namespace {

ExitCode run_test(const Invocation& invocation) {
  const std::string& spec = invocation.operands[0];
  const Battery battery = chosen_battery(invocation);
  RunOptions options = run_options(invocation);
  std::vector<std::string> inputs = files_of_source(spec);
  inputs.push_back(invocation.value("--battery").value_or(""));
  const ReportFiles reports(invocation, inputs);
  const auto source = open_source(spec, source_options(invocation));

  if (!battery.budget_bytes && !battery.fixed) {
    options.on_checkpoint = [&](RunResult so_far) {
      so_far.command = invocation.words;
      reports.refresh([&](ReportFormat) { return json_report(so_far); });
    };
  }
  RunResult result;
  {
    ProgressBar bar;
    options.on_progress = [&](const Progress& progress) { bar.show(progress); };
    result = run_battery(*source, battery, options);
  }
  result.command = invocation.words;
  if (!result.message.empty()) fmt::print(stderr, "rngaudit: {}\n", result.message);
  reports.write(
      [&](ReportFormat) { return json_report(result); },
      result_document(result, invocation.has("--verbose") ? Detail::kFull : Detail::kCompact));
  return exit_code(result.verdict);
}

}  // namespace

Command test_command() {
  return {"test",
          "Test a generator, a file or a pipe",
          {"SOURCE", "An engine, a file, - for standard input, exec:COMMAND, or HEADER:TYPE"},
          join_flags({run_flags(),
                      source_flags(),
                      report_flags({ReportFormat::kJson}),
                      {{"--verbose", "", "Print every statistic and every finding", "-v"}}}),
          run_test};
}

}  // namespace rngaudit::cli
