#pragma once

#include <functional>
#include <optional>
#include <string>

#include "audit/campaign/summary.hpp"

namespace rngaudit::audit {

// The manifest of an earlier start, or nothing if `folder` is free. Throws Error for a folder with
// a damaged manifest, or with files that a campaign would overwrite and did not write.
std::optional<Manifest> read_manifest(const std::string& folder);

// Renders index.html for the campaign in `folder`.
using SummaryPage = std::function<std::string(const CampaignSummary&, const std::string& folder)>;

// The results of one campaign on disk. Every file is replaced in one step and none is locked, so a
// kill loses only the runs under way, and shards can share a folder on any file system.
class CampaignFolder {
 public:
  // Touches no file.
  CampaignFolder(std::string path, const Campaign& campaign);

  // Creates the folder and writes its manifest. Throws Error.
  void prepare() const;

  // Takes in what the folder holds of `run`, and returns whether that is news. A damaged result
  // counts as none. Throws Error for one that another command made.
  bool look_up(std::size_t run);

  // Saves a result, unless it was cut short and an earlier try came further. Throws Error.
  void store(std::size_t run, const std::string& json, RunOutcome outcome);

  // Writes summary.json and index.html. Throws Error.
  void write_summary(const SummaryPage& page) const;

  const Outcomes& outcomes() const { return outcomes_; }
  bool is_finished(std::size_t run) const;

 private:
  std::string path_of(std::size_t run, bool cut_short) const;
  std::optional<RunOutcome> read_outcome(std::size_t run, bool cut_short) const;

  std::string path_;
  const Campaign& campaign_;
  Outcomes outcomes_;
};

}  // namespace rngaudit::audit
