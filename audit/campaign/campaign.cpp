#include "audit/campaign/campaign.hpp"

#include <fmt/format.h>

#include <set>
#include <stdexcept>

#include "audit/request_flags.hpp"

namespace rngaudit::audit {
namespace {

// A pooled campaign gives a quarter of alpha each to its first runs, to the looks at them, to the
// runs that it may gain, and to the looks at those. Results hold their part, so it must not change.
constexpr double kQuarters = 4;
constexpr std::size_t kRunsAtFirstLook = 16;

// A sum needs runs that share no random numbers.
std::string pool_obstacle(const AuditRequest& request, const battery::Battery& battery) {
  if (request.dist) return "--dist breaks ties between variates in the same way in every run";
  if (request.compares_streams()) return "the runs test many seeds each, and may share some";
  return battery.in_turn ? "the battery's tests run in turn" : "";
}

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
    for (std::size_t battery = 0; battery < plan().batteries.size(); ++battery) {
      plan_runs(source, battery);
    }
  }
}

void Campaign::plan_runs(std::size_t source, std::size_t battery) {
  const std::vector<std::string>& seeds = plan().sources[source].seeds;
  PlannedPool pool{source, battery, runs_.size()};
  if (seeds.empty() || !manifest_.identities[source].takes_seed) {
    runs_.push_back({source, battery, {}, ++first_runs_});
    pool.first_runs = 1;
  } else {
    pool.first_runs = plan().pool ? manifest_.first_seeds[source] : seeds.size();
    for (std::size_t index = 0; index < seeds.size(); ++index) {
      const bool is_first = index < pool.first_runs;
      first_runs_ += is_first ? 1 : 0;
      runs_.push_back(
          {source, battery, seeds[index], first_runs_, is_first ? 0 : index + 1 - pool.first_runs});
    }
  }
  if (!plan().pool) return;
  pool.runs = runs_.size() - pool.first_run;
  pool.obstacle = pool_obstacle(source_requests_[source], manifest_.battery(battery));
  if (pool.obstacle.empty() && pool.runs == 1) pool.obstacle = "there is only one";
  pools_.push_back(std::move(pool));
}

const PlannedPool& Campaign::pool_of(std::size_t run) const {
  return pools_.at(runs_.at(run).source * plan().batteries.size() + runs_[run].battery);
}

// Also the only run of a pool, which may gain more.
bool Campaign::saves_tallies(std::size_t run) const {
  const PlannedRun& planned = runs_.at(run);
  return plan().pool && planned.seed &&
         pool_obstacle(source_requests_[planned.source], manifest_.battery(planned.battery))
             .empty();
}

// A pool that began with m runs has m / (n (n - 1)) of its quarter for its nth run, and as much for
// a look at n runs. That sums to 1 over every n > m. So the bound holds also for a user who chooses
// the next size from the last result, which a part of alpha for each extension would not allow.
double Campaign::divisor_of_gained(const PlannedPool& pool, std::size_t runs) const {
  const auto n = static_cast<double>(runs);
  return kQuarters * static_cast<double>(pools_.size()) * n * (n - 1) /
         static_cast<double>(pool.first_runs);
}

double Campaign::alpha_divisor(std::size_t run) const {
  if (const std::size_t gained = runs_.at(run).gained; gained > 0) {
    return divisor_of_gained(pool_of(run), pool_of(run).first_runs + gained);
  }
  return (plan().pool ? kQuarters : 1) * static_cast<double>(first_runs_);
}

std::vector<PlannedLook> Campaign::looks(std::size_t pool) const {
  const PlannedPool& planned = pools_.at(pool);
  if (!planned.obstacle.empty()) return {};
  std::set<std::size_t> sizes = {planned.first_runs, planned.runs};
  for (std::size_t runs = kRunsAtFirstLook; runs < planned.runs; runs *= 2) sizes.insert(runs);
  sizes.erase(1);
  const double part = 1 / (kQuarters * static_cast<double>(pools_.size()));
  std::vector<PlannedLook> looks;
  looks.reserve(sizes.size());
  for (const std::size_t runs : sizes) {
    // A million runs have 16 looks on the way.
    looks.push_back({runs, runs < planned.first_runs    ? part / 64
                           : runs == planned.first_runs ? part * 3 / 4
                                                        : 1 / divisor_of_gained(planned, runs)});
  }
  return looks;
}

AuditRequest Campaign::request(std::size_t run) const {
  const PlannedRun& planned = runs_.at(run);
  AuditRequest request = source_requests_[planned.source];
  request.source_options.seed = planned.seed;
  request.battery = manifest_.battery(planned.battery);
  request.run.alpha = run_alpha(run);
  request.command = command(run);
  return request;
}

std::vector<std::string> Campaign::command(std::size_t run) const {
  const PlannedRun& planned = runs_.at(run);
  FlagValues options = plan().sources[planned.source].options;
  options["--alpha"] = {fmt::format("{}", run_alpha(run))};
  options["--battery"] = {plan().batteries[planned.battery]};
  if (planned.seed) options["--seed"] = {*planned.seed};
  std::vector<std::string> words = option_words(options);
  words.insert(words.begin(), {"rngaudit", "test", plan().sources[planned.source].spec});
  return words;
}

std::string Campaign::tally_owner(std::size_t run, const std::string& fingerprint) const {
  std::string owner = fingerprint;
  for (const std::string& word : command(run)) owner += " " + word;
  return owner;
}

std::string Campaign::file_name(std::size_t run) const {
  const PlannedRun& planned = runs_.at(run);
  return fmt::format("{:04}{}-{}-{}{}.json", planned.number,
                     planned.gained > 0 ? fmt::format("+{}", planned.gained) : "",
                     file_name_part(plan().sources[planned.source].name),
                     file_name_part(plan().batteries[planned.battery]),
                     planned.seed ? "-" + file_name_part(*planned.seed) : "");
}

}  // namespace rngaudit::audit
