#include "audit/campaign/folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "audit/json/saved_result.hpp"
#include "battery/tally/saved_tallies.hpp"
#include "support/descriptor.hpp"
#include "support/error.hpp"
#include "support/output_file.hpp"
#include "support/printable.hpp"

namespace rngaudit::audit {
namespace {

namespace fs = std::filesystem;

constexpr const char* kManifestFile = "/manifest.json";

// Empty for a file that cannot be read.
std::string stored_text(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

// Empty for a file that cannot be read, or cannot be a file of tallies.
std::vector<std::uint64_t> stored_words(const std::string& path) {
  constexpr std::uintmax_t kLargestTallies = std::uintmax_t{1} << 31;
  std::error_code error;
  const std::uintmax_t size = fs::file_size(path, error);
  if (error || size % 8 != 0 || size > kLargestTallies) return {};
  std::vector<std::uint64_t> words(size / 8);
  std::ifstream(path, std::ios::binary)
      .read(reinterpret_cast<char*>(words.data()), static_cast<std::streamsize>(size));
  return words;
}

void make_campaign_folder(const std::string& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (!error) return;
  throw Error(fmt::format("cannot create the folder '{}': {}. Choose another --out.",
                          printable(path), error.message()));
}

// A kill can leave what OutputFile was writing. A young file may be another shard's, at work.
void remove_abandoned_files(const std::string& folder) {
  const auto long_ago = fs::file_time_type::clock::now() - std::chrono::hours(1);
  std::error_code error;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    const std::string name = entry.path().filename();
    if (!name.starts_with(".rngaudit-") || !name.ends_with(".tmp")) continue;
    if (entry.last_write_time(error) < long_ago) fs::remove(entry, error);
  }
}

}  // namespace

std::optional<Manifest> read_manifest(const std::string& folder) {
  // A shard that starts beside us writes its manifest first, so that is looked for last.
  std::error_code error;
  std::string occupant;
  for (const char* name : {"summary.json", "index.html", "runs", "unfinished"}) {
    if (!fs::is_empty(fs::path(folder) / name, error) && !error) occupant = name;
  }
  if (!fs::exists(folder + kManifestFile, error)) {
    if (occupant.empty()) return {};
    throw Error(
        fmt::format("'{}' holds '{}' but no manifest.json, so it is not a campaign's folder. "
                    "Choose another --out.",
                    printable(folder), occupant));
  }
  try {
    return parse_manifest(stored_text(folder + kManifestFile));
  } catch (const Error& problem) {
    throw Error(fmt::format("'{}' is not a campaign's manifest: {}. Choose another --out.",
                            printable(folder + kManifestFile), problem.what()));
  }
}

CampaignFolder::CampaignFolder(std::string path, const Campaign& campaign)
    : path_(std::move(path)), campaign_(campaign), outcomes_(campaign.runs().size()) {}

void CampaignFolder::prepare() const {
  make_campaign_folder(path_ + "/runs");
  if (campaign_.plan().pool) make_campaign_folder(path_ + "/tallies");
  for (const char* part : {"", "/runs", "/unfinished", "/tallies"})
    remove_abandoned_files(path_ + part);
  const std::string file = path_ + kManifestFile;
  const std::string text = manifest_text(campaign_.manifest());
  if (stored_text(file) == text) return;
  OutputFile(file).write(text);
  // A result that a power cut damages is made again, but the manifest vouches for all of them.
  ::fsync(Descriptor(::open(file.c_str(), O_RDONLY | O_CLOEXEC)).get());
}

std::string CampaignFolder::path_of(std::size_t run, bool cut_short) const {
  return path_ + "/" + result_path(campaign_, run, cut_short);
}

std::string CampaignFolder::tallies_path(std::size_t run) const {
  return fs::path(path_ + "/tallies/" + campaign_.file_name(run)).replace_extension("tally");
}

std::optional<battery::RunResult> CampaignFolder::read_result(std::size_t run,
                                                              bool cut_short) const {
  const std::string file = path_of(run, cut_short);
  std::error_code ignored;
  if (!fs::is_regular_file(file, ignored)) return {};
  battery::RunResult result;
  try {
    result = load_audit(file).result;
  } catch (const Error&) {
    return {};
  }
  if (result.command != campaign_.command(run)) {
    throw Error(fmt::format("'{}' belongs to another plan: it was made by {}. Move it away.",
                            printable(file), shell_command(result.command)));
  }
  return result;
}

bool CampaignFolder::read_tallies(
    std::size_t run, const StreamIdentity& stream,
    const std::function<void(std::span<const std::uint64_t>)>& use) const {
  const std::vector<std::uint64_t> file = stored_words(tallies_path(run));
  std::optional<std::span<const std::uint64_t>> counts;
  try {
    counts = battery::unseal_tallies(file, campaign_.tally_owner(run, stream.fingerprint));
  } catch (const Error& error) {
    throw Error(fmt::format("'{}' {}", printable(tallies_path(run)), error.what()));
  }
  try {
    if (counts) use(*counts);
  } catch (const Error&) {
    return false;
  }
  return counts.has_value();
}

std::optional<RunOutcome> CampaignFolder::read_outcome(std::size_t run, bool cut_short) const {
  const auto result = read_result(run, cut_short);
  if (!result) return {};
  RunOutcome outcome = outcome_of(*result);
  if (outcome.was_cut_short() != cut_short) return {};
  const bool has_tallies = campaign_.saves_tallies(run) && battery::counts_in_a_pool(outcome.stop);
  if (has_tallies && !read_tallies(run, outcome.stream, [](auto) {})) return {};
  return outcome;
}

bool CampaignFolder::is_finished(std::size_t run) const {
  const auto& outcome = outcomes_[run];
  return outcome && outcome->is_finished();
}

bool CampaignFolder::look_up(std::size_t run) {
  if (is_finished(run)) return false;
  auto found = read_outcome(run, false);
  if (!found) found = read_outcome(run, true);
  auto& known = outcomes_[run];
  if (!found || (known && known->stop == found->stop && known->bytes == found->bytes)) return false;
  known = std::move(found);
  return true;
}

void CampaignFolder::store(std::size_t run, const std::string& json, const std::string& tallies,
                           RunOutcome outcome) {
  auto& known = outcomes_[run];
  const bool cut_short = outcome.was_cut_short();
  if (cut_short) {
    if (outcome.bytes == 0 || (known && known->bytes > outcome.bytes)) return;
    make_campaign_folder(path_ + "/unfinished");
  }
  // The result comes last, so that a kill leaves none without its tallies.
  if (!tallies.empty()) OutputFile(tallies_path(run)).write(tallies);
  OutputFile(path_of(run, cut_short)).write(json);
  std::error_code ignored;
  if (!cut_short) fs::remove(path_of(run, true), ignored);
  known = std::move(outcome);
}

void CampaignFolder::write_summary(const SummaryPage& page, const PoolOutcomes& pools) const {
  const CampaignSummary summary = summarize(campaign_, outcomes_, pools);
  OutputFile(path_ + "/summary.json").write(json_report(summary));
  OutputFile(path_ + "/index.html").write(page(summary, path_));
}

}  // namespace rngaudit::audit
