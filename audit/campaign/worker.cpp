#include "audit/campaign/worker.hpp"

#include <utility>

#include "audit/json/result_json.hpp"
#include "battery/tally/saved_tallies.hpp"
#include "support/error.hpp"
#include "support/version.hpp"

namespace rngaudit::audit {
namespace {

// Saving the checkpoints of a shorter run would cost more than a kill could lose.
constexpr double kSecondsWorthSaving = 5;

Delivery delivery_of(const battery::RunResult& result) {
  return {json_report(result), outcome_of(result)};
}

}  // namespace

Worker::Worker(const Campaign& campaign, int threads, engines::Cancelled interrupted)
    : campaign_(campaign),
      threads_(threads),
      interrupted_(std::move(interrupted)),
      watch_(campaign) {}

void Worker::start(std::size_t run) {
  // Once the last thread is gone, the next takes over its heap instead of starting another.
  if (thread_.joinable()) thread_.join();
  fraction_done_ = 0;
  thread_ = std::jthread([this, run] {
    try {
      watch_.check(run);
      deliver(last_delivery(run));
    } catch (const std::exception& error) {
      deliver({.refusal = error.what()});
    }
  });
}

AuditHooks Worker::hooks() {
  return {.cancelled = [this] { return cancelled_ || interrupted_(); },
          .on_progress =
              [this](const battery::Progress& progress) {
                fraction_done_ = static_cast<double>(progress.bytes) /
                                 static_cast<double>(progress.total_bytes.value_or(UINT64_MAX));
              },
          .on_checkpoint =
              [this](const Audit& so_far) {
                if (so_far.result.seconds >= kSecondsWorthSaving)
                  deliver(delivery_of(so_far.result));
              }};
}

Delivery Worker::last_delivery(std::size_t run) {
  AuditHooks following = hooks();
  std::vector<std::uint64_t> counts;
  if (campaign_.saves_tallies(run)) {
    following.on_counts = [&](std::vector<std::uint64_t> saved) { counts = std::move(saved); };
  }
  const battery::RunResult result = audit(run, following);
  Delivery delivery = delivery_of(result);
  if (following.on_counts && battery::counts_in_a_pool(result.stop)) {
    delivery.tallies =
        battery::seal_tallies(counts, campaign_.tally_owner(run, result.fingerprint));
  }
  return delivery;
}

battery::RunResult Worker::audit(std::size_t run, const AuditHooks& hooks) {
  const PlannedRun& planned = campaign_.runs()[run];
  const PlanSource& source = campaign_.plan().sources[planned.source];
  AuditRequest request = campaign_.request(run);
  if (!source.options.contains("--threads")) request.run.threads = threads_;
  try {
    return run_audit(request, hooks).result;
  } catch (const std::exception& error) {
    // A run that cannot even start gets a result too, and costs no other run.
    const bool interrupted = cancelled_ || interrupted_();
    const auto* const known = dynamic_cast<const Error*>(&error);
    return {.version = std::string(version()),
            .command = request.command,
            .source = {.spec = source.spec, .seed = planned.seed},
            .battery = campaign_.manifest().battery(planned.battery),
            .alpha = request.run.alpha,
            .stop = interrupted ? battery::Stop::kInterrupted : battery::Stop::kError,
            .verdict = interrupted ? battery::Verdict::kIncomplete : battery::Verdict::kError,
            .message = error.what(),
            .error = known != nullptr ? std::optional(known->fault()) : std::nullopt};
  }
}

void Worker::deliver(Delivery delivery) {
  const std::lock_guard lock(mutex_);
  delivery_ = std::move(delivery);
  delivered_.notify_one();
}

std::optional<Delivery> Worker::take(std::chrono::microseconds timeout) {
  std::unique_lock lock(mutex_);
  delivered_.wait_for(lock, timeout, [this] { return delivery_.has_value(); });
  return std::exchange(delivery_, std::nullopt);
}

}  // namespace rngaudit::audit
