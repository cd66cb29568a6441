#include "audit/campaign/cluster.hpp"

#include <dlfcn.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "support/system.hpp"

namespace rngaudit::audit {
namespace {

// The first name is Open MPI's; the second is that of MPICH and its kin.
int launcher_number(const char* name, const char* other_name, int otherwise) {
  const char* text = std::getenv(name);
  if (text == nullptr) text = std::getenv(other_name);
  return text == nullptr ? otherwise : std::atoi(text);
}

// Says in `problem` why it returns null.
std::unique_ptr<Cluster> load_cluster(std::string& problem) {
  std::error_code ignored;
  const auto home = program_path().parent_path();
  problem = "this build has no MPI module. Install libopenmpi-dev and build again";
  // In a build folder, then in an installation.
  for (const auto& folder : {home, home / RNGAUDIT_MODULES_FROM_BIN}) {
    const auto path = folder / "rngaudit-mpi.so";
    if (!std::filesystem::exists(path, ignored)) continue;
    // Open MPI's own plugins look for its symbols in the global scope.
    void* const module = dlopen(path.c_str(), RTLD_NOW | RTLD_GLOBAL);
    void* const entry = module == nullptr ? nullptr : dlsym(module, "rngaudit_join_cluster_2");
    if (entry == nullptr) {
      problem = dlerror();
      return nullptr;
    }
    problem = "the MPI library that this build uses does not suit the launcher, or has no threads";
    return std::unique_ptr<Cluster>(reinterpret_cast<decltype(&rngaudit_join_cluster_2)>(entry)());
  }
  return nullptr;
}

}  // namespace

Launch find_launch() {
  return {launcher_number("OMPI_COMM_WORLD_RANK", "PMI_RANK", 0),
          launcher_number("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", 1),
          launcher_number("OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS", 1)};
}

std::unique_ptr<Cluster> join_cluster(const Launch& launch, std::string& problem) {
  if (launch.ranks <= 1) return nullptr;
  std::unique_ptr<Cluster> cluster = load_cluster(problem);
  return cluster && cluster->size() == launch.ranks ? std::move(cluster) : nullptr;
}

int threads_of_rank(Cluster& cluster, const std::vector<bool>& allowed_cores) {
  const std::vector<int> sharers =
      cluster.sum_on_machine({allowed_cores.begin(), allowed_cores.end()});
  double part = 1e-6;  // So that three thirds make a whole core.
  for (std::size_t core = 0; core < allowed_cores.size(); ++core) {
    if (allowed_cores[core]) part += 1.0 / sharers[core];
  }
  return std::max(1, static_cast<int>(part));
}

}  // namespace rngaudit::audit
