#include "audit/campaign/conduct.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "audit/campaign/folder.hpp"
#include "audit/campaign/memory_of_ranks.hpp"
#include "audit/campaign/pooler.hpp"
#include "audit/campaign/resume.hpp"
#include "support/error.hpp"

namespace rngaudit::audit {
namespace {

// A summary costs more as a campaign grows, so the pause after each grows with it.
constexpr double kLeastSecondsBetweenSummaries = 5;
constexpr double kPausePerSummaryCost = 100;

class Conductor {
 public:
  Conductor(const Campaign& campaign, const std::string& path, Shard shard,
            const CampaignHooks& hooks)
      : campaign_(campaign),
        folder_(path, campaign),
        pooler_(campaign, folder_),
        shard_(shard),
        hooks_(hooks) {}

  battery::Verdict conduct(Dispatcher& dispatcher) {
    folder_.prepare();
    look_around();
    pooler_.catch_up(hooks_.cancelled);
    // The summary on disk knows more than we have read so far.
    if (hooks_.cancelled()) return own_totals().verdict();
    try {
      do_missing_runs(dispatcher);
    } catch (const Error&) {
      refresh_summary();
      throw;
    }
    write_last_summary();
    hooks_.on_end(summary(), own_totals());
    return own_totals().verdict();
  }

 private:
  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
  }

  // Reads the results that are new to us, and returns whether there were any.
  bool look_around() {
    bool news = false;
    for (std::size_t run = 0; run < campaign_.runs().size() && !hooks_.cancelled(); ++run) {
      news = folder_.look_up(run) || news;
    }
    return news;
  }

  CampaignSummary summary() const {
    return summarize(campaign_, folder_.outcomes(), pooler_.outcomes());
  }

  // A pool belongs to no shard.
  RunTotals own_totals() const {
    if (shard_.count == 1) return summary().totals;
    RunTotals totals;
    for (std::size_t run = 0; run < campaign_.runs().size(); ++run) {
      if (shard_.holds(run)) totals.add(campaign_, folder_.outcomes(), run);
    }
    return totals;
  }

  void do_missing_runs(Dispatcher& dispatcher) {
    std::vector<std::size_t> missing;
    for (std::size_t run = 0; run < campaign_.runs().size(); ++run) {
      if (shard_.holds(run) && !folder_.is_finished(run)) missing.push_back(run);
    }
    const RunTotals before = own_totals();
    std::size_t done = 0;
    began_ = std::chrono::steady_clock::now();
    const auto on_delivery = [&](std::size_t run, Delivery delivery) {
      if (!delivery.outcome.was_cut_short()) ++done;
      record(run, std::move(delivery));
    };
    const auto on_progress = [&](double part_of_a_run) {
      const double runs_done = static_cast<double>(done) + part_of_a_run;
      hooks_.on_progress({before.finished + done, before.planned,
                          runs_done / static_cast<double>(missing.size()), seconds()});
      if (summary_is_stale_ && seconds() >= summary_due_) refresh_summary();
    };
    dispatcher.work(campaign_, missing, {on_delivery, on_progress});
  }

  void record(std::size_t run, Delivery delivery) {
    const bool is_checkpoint = delivery.is_checkpoint();
    try {
      folder_.store(run, delivery.json, delivery.tallies, std::move(delivery.outcome));
      summary_is_stale_ = true;
    } catch (const Error& error) {
      // A disk that is full for a moment must not end a long run.
      if (is_checkpoint) return;
      throw Error(
          fmt::format("{} Finished runs are kept, and the same command resumes.", error.what()));
    }
  }

  void refresh_summary() {
    const double start = seconds();
    try {
      if (shard_.count > 1) look_around();
      pooler_.catch_up(hooks_.cancelled);
      const double writing = seconds();
      folder_.write_summary(hooks_.render_page, pooler_.outcomes());
      summary_due_ = seconds() + kPausePerSummaryCost * (seconds() - writing);
    } catch (const Error&) {
      // Errors wait for the last summary.
    }
    summary_due_ = std::max(summary_due_, start + kLeastSecondsBetweenSummaries);
    summary_is_stale_ = false;
  }

  // Shards that end together may write in any order. Each looks again after it wrote, so whichever
  // writes last has seen every result. While runs are missing, the shard that does them will write.
  void write_last_summary() {
    const bool shared = shard_.count > 1;
    const auto has_ended = [](const auto& outcome) { return outcome && !outcome->was_cut_short(); };
    if (shared) look_around();
    do {
      pooler_.catch_up(hooks_.cancelled);
      folder_.write_summary(hooks_.render_page, pooler_.outcomes());
    } while (shared && look_around() && std::ranges::all_of(folder_.outcomes(), has_ended));
  }

  const Campaign& campaign_;
  CampaignFolder folder_;
  Pooler pooler_;
  Shard shard_;
  const CampaignHooks& hooks_;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  bool summary_is_stale_ = true;
  double summary_due_ = 0;
};

}  // namespace

battery::Verdict conduct_campaign(const Plan& plan, const std::string& folder, Shard shard,
                                  Dispatcher& dispatcher, const CampaignHooks& hooks) {
  auto manifest = settle_manifest(plan, folder, hooks.cancelled);
  if (!manifest) return battery::Verdict::kIncomplete;
  const Campaign campaign(*std::move(manifest));
  // Before the folder is claimed, after which --memory cannot change.
  require_memory_of_ranks(campaign, dispatcher.ranks_on_this_machine());
  return Conductor(campaign, folder, shard, hooks).conduct(dispatcher);
}

}  // namespace rngaudit::audit
