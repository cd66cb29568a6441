#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "cli/command.hpp"
#include "report/campaign/campaign.hpp"

// Finds out what a plan's sources and batteries are, and whether they still are what they were.
namespace rngaudit::cli {

// Opens each source and battery, so that a mistake in the plan is an Error before the first run.
// A generator that crashes is no mistake in the plan. The result is void after an interruption.
Manifest survey_plan(const Plan& plan, const Cancelled& interrupted);

// How a source has changed, as a clause; empty if it has not.
std::string source_change(const SourceIdentity& before, const SourceIdentity& now);

// Notices a generator or a battery that is edited while its campaign runs.
class ChangeWatch {
 public:
  explicit ChangeWatch(const Campaign& campaign) : campaign_(campaign) {}

  // Throws Error if what `run` uses differs from the manifest.
  void check(std::size_t run);

 private:
  bool has_new_stamp(const std::string& path);

  const Campaign& campaign_;
  // A file is read again only when its time or size is new.
  std::map<std::string, std::pair<std::filesystem::file_time_type, std::uintmax_t>> stamps_;
};

}  // namespace rngaudit::cli
