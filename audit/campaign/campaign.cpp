#include "audit/campaign/campaign.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "audit/request_flags.hpp"

namespace rngaudit::audit {
namespace {

// Safe on every file system and in a shell. A run's number keeps its file apart from others.
std::string file_name_part(std::string_view text) {
  constexpr std::size_t kLongest = 40;
  std::string part;
  for (const char c : text) {
    const bool plain = (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    if (plain || !part.ends_with('_')) part += plain ? c : '_';
  }
  return part.substr(0, kLongest);
}

}  // namespace

const battery::Battery& Manifest::battery(std::size_t index) const {
  const auto& resolved = batteries.at(index).resolved;
  if (!resolved)
    throw std::logic_error("a battery is unresolved. This is a bug: please report it.");
  return *resolved;
}

AuditRequest source_request(const PlanSource& source) {
  AuditRequest request = read_request({source.options});
  request.source = SourceSpec(source.spec);
  return request;
}

Campaign::Campaign(Manifest manifest) : manifest_(std::move(manifest)) {
  for (const PlanSource& source : plan().sources)
    source_requests_.push_back(source_request(source));
  // Seeds vary fastest, so that every shard gets its part of the slow sources and batteries.
  for (std::size_t source = 0; source < plan().sources.size(); ++source) {
    const std::vector<std::string>& seeds = plan().sources[source].seeds;
    for (std::size_t battery = 0; battery < plan().batteries.size(); ++battery) {
      if (seeds.empty() || !manifest_.identities[source].takes_seed) {
        runs_.push_back({source, battery});
      } else {
        for (const std::string& seed : seeds) runs_.push_back({source, battery, seed});
      }
    }
  }
}

AuditRequest Campaign::request(std::size_t run) const {
  const PlannedRun& planned = runs_.at(run);
  AuditRequest request = source_requests_[planned.source];
  request.source_options.seed = planned.seed;
  request.battery = manifest_.battery(planned.battery);
  request.run.alpha = run_alpha();
  request.command = command(run);
  return request;
}

std::vector<std::string> Campaign::command(std::size_t run) const {
  const PlannedRun& planned = runs_.at(run);
  FlagValues options = plan().sources[planned.source].options;
  options["--alpha"] = {fmt::format("{}", run_alpha())};
  options["--battery"] = {plan().batteries[planned.battery]};
  if (planned.seed) options["--seed"] = {*planned.seed};
  std::vector<std::string> words = option_words(options);
  words.insert(words.begin(), {"rngaudit", "test", plan().sources[planned.source].spec});
  return words;
}

std::string Campaign::file_name(std::size_t run) const {
  const PlannedRun& planned = runs_.at(run);
  return fmt::format("{:04}-{}-{}{}.json", run + 1,
                     file_name_part(plan().sources[planned.source].name),
                     file_name_part(plan().batteries[planned.battery]),
                     planned.seed ? "-" + file_name_part(*planned.seed) : "");
}

}  // namespace rngaudit::audit
