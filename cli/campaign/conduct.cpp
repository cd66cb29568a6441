#include "cli/campaign/conduct.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "audit/campaign/folder.hpp"
#include "audit/findings/names.hpp"
#include "cli/campaign/resume.hpp"
#include "cli/progress_bar.hpp"
#include "cli/terminal.hpp"
#include "report/campaign/summary_document.hpp"
#include "support/error.hpp"
#include "support/output_file.hpp"
#include "support/phrases.hpp"
#include "support/units.hpp"

namespace rngaudit::cli {
namespace {

// A summary costs more as a campaign grows, so the pause after each grows with it.
constexpr double kLeastSecondsBetweenSummaries = 5;
constexpr double kPausePerSummaryCost = 100;

class Conductor {
 public:
  Conductor(const Campaign& campaign, const std::string& path, Shard shard, Cancelled interrupted)
      : campaign_(campaign),
        path_(path),
        folder_(path, campaign),
        shard_(shard),
        interrupted_(std::move(interrupted)) {}

  Verdict conduct(Crew& crew) {
    folder_.prepare();
    look_around();
    // The summary on disk knows more than we have read so far.
    if (interrupted_()) return own_tally().verdict();
    try {
      do_missing_runs(crew);
    } catch (const Error&) {
      refresh_summary();
      throw;
    }
    write_last_summary();
    print_summary();
    return own_tally().verdict();
  }

 private:
  double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
  }

  // Reads the results that are new to us, and returns whether there were any.
  bool look_around() {
    bool news = false;
    for (std::size_t run = 0; run < campaign_.runs().size() && !interrupted_(); ++run) {
      news = folder_.look_up(run) || news;
    }
    return news;
  }

  Tally own_tally() const {
    Tally tally;
    for (std::size_t run = 0; run < campaign_.runs().size(); ++run) {
      if (shard_.holds(run)) tally.add(folder_.outcomes(), run);
    }
    return tally;
  }

  void do_missing_runs(Crew& crew) {
    std::vector<std::size_t> missing;
    for (std::size_t run = 0; run < campaign_.runs().size(); ++run) {
      if (shard_.holds(run) && !folder_.is_finished(run)) missing.push_back(run);
    }
    const Tally before = own_tally();
    std::size_t done = 0;
    ProgressBar bar;
    began_ = std::chrono::steady_clock::now();
    const auto on_delivery = [&](std::size_t run, Delivery delivery) {
      if (!delivery.outcome.was_cut_short()) ++done;
      record(run, std::move(delivery));
    };
    const auto on_progress = [&](double part_of_a_run) {
      bar.show(seconds(),
               (static_cast<double>(done) + part_of_a_run) / static_cast<double>(missing.size()),
               fmt::format("{} of {}", format_count(before.finished + done),
                           count_of(before.planned, "run")));
      if (summary_is_stale_ && seconds() >= summary_due_) refresh_summary();
    };
    crew.work(campaign_, missing, {on_delivery, on_progress});
  }

  void record(std::size_t run, Delivery delivery) {
    const bool is_checkpoint = delivery.is_checkpoint();
    try {
      folder_.store(run, delivery.json, std::move(delivery.outcome));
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
      const double writing = seconds();
      folder_.write_summary(campaign_page);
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
      folder_.write_summary(campaign_page);
    } while (shared && look_around() && std::ranges::all_of(folder_.outcomes(), has_ended));
  }

  void print_summary() const {
    doc::Document document = campaign_document(summarize(campaign_, folder_.outcomes()));
    doc::Lines closing{{fmt::format("The summary is in {0}/index.html and {0}/summary.json.",
                                    path_.substr(0, path_.find_last_not_of('/') + 1))}};
    if (shard_.count > 1) {
      const Tally own = own_tally();
      closing.lines.push_back(fmt::format("Shard {}/{} has finished {} of its {}: {}.",
                                          shard_.index, shard_.count, own.finished,
                                          count_of(own.planned, "run"), name_of(own.verdict())));
    }
    document.emplace_back(closing);
    print_document(document);
    const Outcomes& outcomes = folder_.outcomes();
    for (std::size_t run = 0; run < outcomes.size(); ++run) {
      const auto& outcome = outcomes[run];
      if (!shard_.holds(run) || !outcome || outcome->stop != Stop::kError) continue;
      fmt::print(stderr, "rngaudit: {} broke down, the first in {}: {}\n",
                 count_of(own_tally().errors, "run"), campaign_.file_name(run), outcome->message);
      break;
    }
  }

  const Campaign& campaign_;
  std::string path_;
  CampaignFolder folder_;
  Shard shard_;
  Cancelled interrupted_;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  bool summary_is_stale_ = true;
  double summary_due_ = 0;
};

}  // namespace

Verdict conduct_campaign(const Plan& plan, const std::string& folder, Shard shard, Crew& crew,
                         const Cancelled& interrupted) {
  Verdict verdict = Verdict::kIncomplete;
  if (auto manifest = settle_manifest(plan, folder, interrupted)) {
    const Campaign campaign(*std::move(manifest));
    verdict = Conductor(campaign, folder, shard, interrupted).conduct(crew);
  }
  if (interrupted()) fmt::print(stderr, "rngaudit: interrupted. The same command resumes.\n");
  return verdict;
}

}  // namespace rngaudit::cli
