#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace rngaudit::audit {

// Messages between the processes that mpirun started. Only the thread that joined may use it.
class Cluster {
 public:
  struct Message {
    int sender = 0;
    int kind = 0;
    std::string text;
  };

  // Waits until every message that was sent has been received.
  virtual ~Cluster() = default;

  virtual int size() const = 0;

  // Adds up the lists of the ranks on this machine; a shorter one counts as ending in zeros. Every
  // rank must call it, and waits for the others.
  virtual std::vector<int> sum_on_machine(std::vector<int> numbers) = 0;

  // Neither waits. Messages from one rank to another keep their order.
  virtual void send(int receiver, int kind, std::string text) = 0;
  virtual std::optional<Message> receive() = 0;
};

// Where a launcher has put this process.
struct Launch {
  int rank = 0;
  int ranks = 1;
  int ranks_on_this_machine = 1;
};

// Read from the environment, so that MPI is loaded only under a launcher.
Launch find_launch();

// Null for a process on its own. Also null if MPI cannot be used, in which case `problem` says why,
// and rank 0 must do all the work.
std::unique_ptr<Cluster> join_cluster(const Launch& launch, std::string& problem);

// This rank's part of the cores that it may run on, each of which is shared evenly by the ranks
// that may. Every rank must call it.
int threads_of_rank(Cluster& cluster, const std::vector<bool>& allowed_cores);

}  // namespace rngaudit::audit

// The entry of the module that audit/mpi builds. The caller owns the result, which may be null.
extern "C" rngaudit::audit::Cluster* rngaudit_join_cluster_2();
