#pragma once

#include <functional>
#include <vector>

#include "audit/campaign/cluster.hpp"
#include "audit/campaign/worker.hpp"

namespace rngaudit::audit {

// Rank 0's view of those who do runs: itself, and under mpirun every other rank. The others get
// the campaign from rank 0 and send their results to it, so they never touch the folder.
class Dispatcher {
 public:
  struct Listener {
    std::function<void(std::size_t run, Delivery)> on_delivery;  // May throw Error to stop.
    std::function<void(double part_of_a_run)> on_progress;
  };

  // `cluster` may be null. `threads` is as for Worker.
  Dispatcher(Cluster* cluster, int ranks_on_this_machine, int threads,
             engines::Cancelled interrupted);
  ~Dispatcher() { dismiss(); }
  Dispatcher(const Dispatcher&) = delete;
  Dispatcher& operator=(const Dispatcher&) = delete;

  int ranks_on_this_machine() const { return ranks_on_this_machine_; }

  // Hands each of `runs` to whoever is free. A signal on any rank, a refusal or an Error of the
  // listener ends the runs under way, which are still delivered; the last two are then thrown.
  void work(const Campaign& campaign, const std::vector<std::size_t>& runs,
            const Listener& listener);

 private:
  void dismiss();

  Cluster* cluster_;
  int ranks_;
  int ranks_on_this_machine_;
  int threads_;
  engines::Cancelled interrupted_;
  bool dismissed_ = false;
};

// What every other rank does, until rank 0 dismisses it.
void serve_rank_zero(Cluster& cluster, int threads, const engines::Cancelled& interrupted);

}  // namespace rngaudit::audit
