#include <algorithm>
#include <thread>

#include "cli/campaign/conduct.hpp"
#include "cli/run_flags.hpp"
#include "support/error.hpp"

namespace rngaudit::cli {
namespace {

// Ranks on one machine share its cores.
int threads_of_rank(const Launch& launch) {
  const auto cores = static_cast<int>(std::thread::hardware_concurrency());
  return std::max(1, cores / std::max(1, launch.ranks_on_this_machine));
}

ExitCode run_campaign(const Invocation& invocation) {
  const Launch launch = find_launch();
  const std::unique_ptr<Cluster> cluster = join_cluster(launch);
  const int threads = cluster ? threads_of_rank(launch) : 0;
  if (launch.rank != 0) {
    if (cluster) serve_rank_zero(*cluster, threads, invocation.interrupted);
    return kExitPass;  // mpirun then exits with the code of rank 0.
  }
  Crew crew(cluster.get(), threads, invocation.interrupted);
  const std::string folder = invocation.value("--out").value_or("");
  if (folder.empty()) throw Error("a campaign needs a folder for its results. Give --out DIR.");
  const Shard shard = chosen_shard(invocation);
  return exit_code(
      conduct_campaign(chosen_plan(invocation), folder, shard, crew, invocation.interrupted));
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
