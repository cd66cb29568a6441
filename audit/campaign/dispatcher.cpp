#include "audit/campaign/dispatcher.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "audit/json/result_json.hpp"
#include "support/error.hpp"

namespace rngaudit::audit {
namespace {

using namespace std::chrono_literals;

// Rank 0 sends a manifest, then run numbers, then one dismissal. The rest are answers to a run;
// its tallies come just before its result.
enum MessageKind { kManifest, kRunNumber, kDismissal, kResultJson, kRefusal, kTallies };

// MPI's own waits spin, and would take a core from the tests.
constexpr auto kBetweenPolls = 1ms;
constexpr auto kBetweenRedraws = 50ms;

Delivery delivery_in(Cluster::Message message) {
  if (message.kind == kRefusal) return {.refusal = std::move(message.text)};
  RunOutcome outcome = outcome_of(parse_result(message.text));
  return {std::move(message.text), std::move(outcome)};
}

// The next delivery of any rank, with that rank.
std::optional<std::pair<int, Delivery>> next_delivery(Worker& worker, Cluster* cluster,
                                                      std::map<int, std::string>& tallies_of_rank) {
  if (auto own = worker.take(cluster == nullptr ? kBetweenRedraws : 0ms)) {
    return std::pair(0, *std::move(own));
  }
  if (cluster == nullptr) return {};
  if (auto message = cluster->receive()) {
    const int sender = message->sender;
    if (message->kind == kTallies) {
      tallies_of_rank[sender] = std::move(message->text);
      return {};
    }
    Delivery delivery = delivery_in(*std::move(message));
    if (auto held = tallies_of_rank.extract(sender)) delivery.tallies = std::move(held.mapped());
    return std::pair(sender, std::move(delivery));
  }
  std::this_thread::sleep_for(kBetweenPolls);
  return {};
}

}  // namespace

Dispatcher::Dispatcher(Cluster* cluster, int ranks_on_this_machine, int threads,
                       engines::Cancelled interrupted)
    : cluster_(cluster),
      ranks_(cluster == nullptr ? 1 : cluster->size()),
      ranks_on_this_machine_(std::min(ranks_, ranks_on_this_machine)),
      threads_(threads),
      interrupted_(std::move(interrupted)) {}

void Dispatcher::dismiss() {
  if (std::exchange(dismissed_, true)) return;
  for (int rank = 1; rank < ranks_; ++rank) cluster_->send(rank, kDismissal, "");
}

void Dispatcher::work(const Campaign& campaign, const std::vector<std::size_t>& runs,
                      const Listener& listener) {
  const std::string manifest = manifest_text(campaign.manifest());
  for (int rank = 1; rank < ranks_; ++rank) cluster_->send(rank, kManifest, manifest);
  Worker worker(campaign, threads_, interrupted_);
  std::map<int, std::size_t> run_of_rank;
  std::map<int, std::string> tallies_of_rank;
  auto next = runs.begin();
  const auto hand_out = [&](int rank) {
    if (dismissed_ || interrupted_() || next == runs.end()) return;
    const std::size_t run = run_of_rank[rank] = *next++;
    if (rank == 0) return worker.start(run);
    cluster_->send(rank, kRunNumber, std::to_string(run));
  };
  const auto stop = [&] {
    worker.cancel();
    dismiss();
  };

  std::string problem;
  for (int rank = 0; rank < ranks_; ++rank) hand_out(rank);
  while (!run_of_rank.empty()) {
    if (interrupted_()) stop();
    listener.on_progress(run_of_rank.contains(0) ? worker.fraction_done() : 0);
    auto arrival = next_delivery(worker, cluster_, tallies_of_rank);
    if (!arrival) continue;
    auto& [rank, delivery] = *arrival;
    const std::size_t run = run_of_rank.at(rank);
    if (!delivery.refusal.empty() || delivery.outcome.stop == battery::Stop::kInterrupted) stop();
    if (!delivery.is_checkpoint()) {
      run_of_rank.erase(rank);
      hand_out(rank);
    }
    try {
      if (!delivery.refusal.empty()) throw Error(delivery.refusal);
      listener.on_delivery(run, std::move(delivery));
    } catch (const Error& error) {
      if (problem.empty()) problem = error.what();
      stop();
    }
  }
  dismiss();
  if (!problem.empty()) throw Error(problem);
}

void serve_rank_zero(Cluster& cluster, int threads, const engines::Cancelled& interrupted) {
  std::optional<Cluster::Message> message;
  while (!(message = cluster.receive())) std::this_thread::sleep_for(kBetweenPolls);
  if (message->kind != kManifest) return;
  const Campaign campaign(parse_manifest(message->text));
  Worker worker(campaign, threads, interrupted);
  for (bool busy = false, dismissed = false; busy || !dismissed;) {
    message = cluster.receive();
    if (message && message->kind == kRunNumber) {
      worker.start(std::stoull(message->text));
      busy = true;
    } else if (message) {
      worker.cancel();
      dismissed = true;
    }
    if (auto delivery = worker.take(kBetweenPolls)) {
      busy = delivery->is_checkpoint();
      if (!delivery->tallies.empty()) cluster.send(0, kTallies, std::move(delivery->tallies));
      const bool refused = !delivery->refusal.empty();
      cluster.send(0, refused ? kRefusal : kResultJson,
                   std::move(refused ? delivery->refusal : delivery->json));
    }
  }
}

}  // namespace rngaudit::audit
