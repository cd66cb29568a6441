#include <fmt/format.h>

#include <charconv>

#include "audit/campaign/conduct.hpp"
#include "audit/campaign/plan_flags.hpp"
#include "audit/findings/names.hpp"
#include "cli/command.hpp"
#include "cli/progress_bar.hpp"
#include "cli/terminal.hpp"
#include "report/campaign/summary_document.hpp"
#include "support/error.hpp"
#include "support/phrases.hpp"
#include "support/printable.hpp"
#include "support/system.hpp"
#include "support/units.hpp"

namespace rngaudit::cli {
namespace {

std::vector<audit::Flag> campaign_flags() {
  return audit::join_flags(
      {{{"--out", "DIR", "The folder for the results; the same command again resumes"},
        {"--shard", "I/N", "Do only every Nth run, from the Ith on"},
        {"--alpha", "A",
         "The chance that perfect sources fail the whole campaign (default: 1e-6)"}},
       audit::plan_option_flags()});
}

audit::Shard chosen_shard(const Invocation& invocation) {
  const std::string text = invocation.value("--shard").value_or("1/1");
  const auto read = [](std::string_view digits, std::size_t& number) {
    const char* const end = digits.data() + digits.size();
    const auto [rest, error] = std::from_chars(digits.data(), end, number);
    return error == std::errc() && rest == end;
  };
  const std::size_t slash = text.find('/');
  audit::Shard shard;
  if (slash == text.npos || !read(text.substr(0, slash), shard.index) ||
      !read(text.substr(slash + 1), shard.count) || shard.count == 0 || shard.index > shard.count) {
    throw Error(fmt::format(
        "--shard cannot be '{}'. Give I/N, such as 2/8, with I from 1 to N or from 0 to N-1.",
        printable(text)));
  }
  return shard;
}

void print_summary(const audit::CampaignSummary& summary, const audit::RunTotals& own,
                   const std::string& folder, audit::Shard shard) {
  report::doc::Document document = report::campaign_document(summary);
  report::doc::Lines closing{{fmt::format("The summary is in {0}/index.html and {0}/summary.json.",
                                          folder.substr(0, folder.find_last_not_of('/') + 1))}};
  if (shard.count > 1) {
    closing.lines.push_back(fmt::format("Shard {}/{} has finished {} of its {}: {}.", shard.index,
                                        shard.count, own.finished, count_of(own.planned, "run"),
                                        audit::name_of(own.verdict())));
  }
  document.emplace_back(closing);
  print_document(document);
  for (std::size_t run = 0; run < summary.outcomes.size(); ++run) {
    const auto& outcome = summary.outcomes[run];
    if (!shard.holds(run) || !outcome || outcome->stop != battery::Stop::kError) continue;
    fmt::print(stderr, "rngaudit: {} broke down, the first in {}: {}\n",
               count_of(own.errors, "run"), summary.campaign.file_name(run), outcome->message);
    break;
  }
}

battery::Verdict conduct_in_terminal(const Invocation& invocation, audit::Dispatcher& dispatcher) {
  const std::string folder = invocation.value("--out").value_or("");
  if (folder.empty()) throw Error("a campaign needs a folder for its results. Give --out DIR.");
  const audit::Shard shard = chosen_shard(invocation);
  auto bar = std::make_unique<ProgressBar>();
  const auto on_progress = [&](const audit::CampaignProgress& progress) {
    bar->show(progress.seconds, progress.fraction_done,
              fmt::format("{} of {}", format_count(progress.finished),
                          count_of(progress.planned, "run")));
  };
  const auto on_end = [&](const audit::CampaignSummary& summary, const audit::RunTotals& own) {
    bar.reset();
    print_summary(summary, own, folder, shard);
  };
  return audit::conduct_campaign(
      audit::chosen_plan(invocation.operands[0], invocation), folder, shard, dispatcher,
      {invocation.interrupted, report::campaign_page, on_progress, on_end});
}

ExitCode run_campaign(const Invocation& invocation) {
  const audit::Launch launch = audit::find_launch();
  std::string problem;
  const std::unique_ptr<audit::Cluster> cluster = audit::join_cluster(launch, problem);
  if (!cluster && launch.ranks > 1 && launch.rank == 0) {
    fmt::print(stderr, "rngaudit: one of the {} ranks does every run: {}. --shard needs no MPI.\n",
               launch.ranks, problem);
  }
  const int threads = cluster ? audit::threads_of_rank(*cluster, allowed_cores()) : 0;
  if (launch.rank != 0) {
    if (cluster) audit::serve_rank_zero(*cluster, threads, invocation.interrupted);
    return kExitPass;  // mpirun then exits with the code of rank 0.
  }
  audit::Dispatcher dispatcher(cluster.get(), launch.ranks_on_this_machine, threads,
                               invocation.interrupted);
  const battery::Verdict verdict = conduct_in_terminal(invocation, dispatcher);
  if (invocation.interrupted()) {
    fmt::print(stderr, "rngaudit: interrupted. The same command resumes.\n");
  }
  return exit_code(verdict);
}

}  // namespace

Command campaign_command() {
  return {"campaign",
          "Run every combination of sources, batteries and seeds; resumable, also under mpirun",
          {"PLAN", R"(A JSON file: {"sources": [...], "batteries": [...], "seeds": [...]})"},
          campaign_flags(),
          run_campaign};
}

}  // namespace rngaudit::cli
