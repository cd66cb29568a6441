#include "audit/campaign/resume.hpp"

#include <fmt/format.h>

#include "audit/campaign/folder.hpp"
#include "audit/campaign/survey.hpp"
#include "support/error.hpp"
#include "support/printable.hpp"

namespace rngaudit::audit {
namespace {

void refuse_other_plan(const std::optional<Manifest>& earlier, const Plan& plan,
                       const std::string& folder) {
  const std::string difference = earlier ? plan_difference(earlier->plan, plan) : "";
  if (difference.empty()) return;
  throw Error(fmt::format(
      "'{}' belongs to another plan: {}. Give that plan to resume it, or choose another --out.",
      printable(folder), difference));
}

[[noreturn]] void refuse_change(const std::string& what, const std::string& folder,
                                const std::string& how) {
  throw Error(fmt::format(
      "{} has changed since the campaign in '{}' began: {}. Restore it, or choose another --out.",
      printable(what), printable(folder), how));
}

// Those that the folder began with, or today's for a new one.
std::vector<PlannedBattery> settle_batteries(const std::optional<Manifest>& earlier,
                                             const Plan& plan, const std::string& folder) {
  refuse_other_plan(earlier, plan, folder);
  std::vector<PlannedBattery> batteries;
  for (std::size_t i = 0; i < plan.batteries.size(); ++i) {
    const std::string& name = plan.batteries[i];
    auto battery = earlier ? resume_battery(name, earlier->batteries[i]) : plan_battery(name);
    if (!battery) {
      refuse_change("the battery '" + name + "'", folder, "it has other tests or another budget");
    }
    batteries.push_back(*std::move(battery));
  }
  return batteries;
}

// A generator without them, such as one that has only ever crashed, is free to change.
bool has_kept_results(const Manifest& manifest, std::size_t source, const std::string& path) {
  const Campaign campaign(manifest);
  CampaignFolder folder(path, campaign);
  for (std::size_t run = 0; run < campaign.runs().size(); ++run) {
    if (campaign.runs()[run].source != source || !folder.look_up(run)) continue;
    const auto& outcome = folder.outcomes()[run];
    if (outcome && outcome->stop != battery::Stop::kError) return true;
  }
  return false;
}

}  // namespace

std::optional<Manifest> settle_manifest(const Plan& plan, const std::string& folder,
                                        const engines::Cancelled& interrupted) {
  const std::optional<Manifest> at_start = read_manifest(folder);
  Manifest now = survey_plan(at_start ? continued_plan(at_start->plan, plan) : plan,
                             settle_batteries(at_start, plan, folder), interrupted);
  if (interrupted()) return {};
  // A survey can take long enough for another shard to claim the folder.
  const std::optional<Manifest> earlier = read_manifest(folder);
  if (!earlier) {
    for (const PlanSource& source : plan.sources) now.first_seeds.push_back(source.seeds.size());
    return now;
  }
  now.plan = continued_plan(earlier->plan, plan);
  now.first_seeds = earlier->first_seeds;
  now.batteries = settle_batteries(earlier, plan, folder);
  for (std::size_t i = 0; i < plan.sources.size(); ++i) {
    const SourceIdentity& before = earlier->identities[i];
    const std::string change = source_change(before, now.identities[i]);
    if (change.empty()) {
      now.identities[i] = before;
    } else if (before.takes_seed != now.identities[i].takes_seed ||
               has_kept_results(*earlier, i, folder)) {
      refuse_change("the source '" + plan.sources[i].name + "'", folder, change);
    }
  }
  return now;
}

}  // namespace rngaudit::audit
