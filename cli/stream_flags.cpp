#include "cli/stream_flags.hpp"

#include <algorithm>

#include "battery/checks/seeding/seeding_checks.hpp"
#include "cli/run_flags.hpp"
#include "cli/source_flags.hpp"
#include "engines/streams/streams.hpp"
#include "support/error.hpp"

namespace rngaudit::cli {

std::vector<Flag> stream_flags() {
  return {{"--streams", "N", "Test N streams together: interleaved, and for overlap"},
          {"--spacing", "D", "Start the streams D values apart, such as 2^76"},
          {"--across-seeds", "", "Test the first outputs of many seeds"}};
}

bool asks_for_streams(const Invocation& invocation) {
  if (invocation.has("--streams") && invocation.has("--across-seeds")) {
    throw Error("--streams and --across-seeds are two different runs. Give one of them.");
  }
  if (invocation.has("--spacing") && !invocation.has("--streams")) {
    throw Error("--spacing needs --streams. Say how many streams there are.");
  }
  return invocation.has("--streams") || invocation.has("--across-seeds");
}

void open_streams_of(const Invocation& invocation, const std::string& spec, AuditJob& job) {
  const auto count = invocation.integer("--streams", 2, kMostStreams);
  job.battery = named_battery(invocation);
  apply_set_flags(invocation, job.battery);
  const SourceOptions options = source_options(invocation);
  SeedingRun run =
      count ? prepare_streams(*open_seeded(spec, options, "--streams"), static_cast<int>(*count),
                              invocation.value("--spacing"), job.battery)
            : prepare_across_seeds(open_seeded(spec, options, "--across-seeds"), job.battery,
                                   job.options);
  const auto is_added = [added = run.checks](const auto& entry) {
    return std::ranges::count(added, entry.test, &CheckConfig::test) > 0;
  };
  std::erase_if(job.battery.checks, is_added);
  job.battery.checks.insert(job.battery.checks.begin(), run.checks.begin(), run.checks.end());
  // --only may name the added checks, so it waits until they are there.
  apply_only_flags(invocation, job.battery);
  job.source = std::move(run.source);
  job.annotate = [is_added, context = run.context](RunResult& result) {
    for (StatisticResult& row : result.results) {
      if (!is_added(row) && !row.finding.empty()) row.finding += " (" + context + ")";
    }
  };
}

void note_repeatability(const AuditJob& job, RunResult& result) {
  const bool ran_well = result.verdict != Verdict::kError && result.verdict != Verdict::kIncomplete;
  if (ran_well && is_known_unrepeatable(*job.source, job.options.interrupted)) {
    result.notes.emplace_back(
        "The generator is not repeatable: its seed gave two different streams.");
  }
}

}  // namespace rngaudit::cli
