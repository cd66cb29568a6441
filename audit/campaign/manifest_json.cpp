#include <algorithm>

#include "audit/campaign/campaign.hpp"
#include "audit/campaign/plan_json.hpp"
#include "battery/config/battery_json.hpp"
#include "battery/config/battery_origin.hpp"

namespace rngaudit::audit {
namespace {

constexpr std::string_view kManifestSchema = "rngaudit-manifest/1";

Json file_hashes_json(const std::map<std::string, std::string>& files) {
  return Json::object_t(files.begin(), files.end());
}

void read_file_hashes(const Field& field, std::map<std::string, std::string>& files) {
  for (const std::string& path : field.keys()) field[path].read(files[path]);
}

std::vector<PlannedBattery> read_planned_batteries(const Field& root) {
  std::vector<PlannedBattery> batteries;
  for (const Field& hash : root["battery_hashes"].items()) hash.read(batteries.emplace_back().hash);
  const auto stored = root.find("batteries");
  if (!stored) return batteries;
  const std::vector<Field> entries = stored->items();
  if (entries.size() != batteries.size()) stored->refuse("does not match the rest of the file");
  for (std::size_t i = 0; i < entries.size(); ++i) {
    batteries[i].resolved =
        battery::runnable_battery(battery::battery_from_json(entries[i]["resolved"].json()));
    read_file_hashes(entries[i]["files"], batteries[i].files);
  }
  return batteries;
}

std::vector<std::uint64_t> read_first_seeds(const Field& field, const Plan& plan) {
  std::vector<std::uint64_t> counts;
  for (const Field& item : field.items()) item.read(counts.emplace_back());
  const auto fits = [](std::uint64_t count, const PlanSource& source) {
    return count <= source.seeds.size() && (count > 0 || source.seeds.empty());
  };
  if (!std::ranges::equal(counts, plan.sources, fits)) field.refuse("does not match the plan");
  return counts;
}

}  // namespace

std::string manifest_text(const Manifest& manifest) {
  Json json;
  json["schema"] = kManifestSchema;
  json["plan"] = plan_json(manifest.plan);
  if (manifest.plan.pool) json["first_seeds"] = manifest.first_seeds;
  for (const PlannedBattery& battery : manifest.batteries) {
    json["battery_hashes"].push_back(battery.hash);
  }
  for (const SourceIdentity& identity : manifest.identities) {
    Json& entry = json["identities"].emplace_back();
    entry["takes_seed"] = identity.takes_seed;
    entry["first_values"] = identity.first_values;
    entry["files"] = file_hashes_json(identity.files);
  }
  for (const PlannedBattery& battery : manifest.batteries) {
    if (!battery.resolved) continue;
    Json& entry = json["batteries"].emplace_back();
    entry["files"] = file_hashes_json(battery.files);
    entry["resolved"] = battery::battery_to_json(*battery.resolved);
  }
  return to_text(json);
}

Manifest parse_manifest(const std::string& text) {
  const Json json = parse_json(text);
  const Field root(json, "");
  refuse_other_schema(root["schema"], kManifestSchema);
  Manifest manifest{read_plan(root["plan"]), read_planned_batteries(root)};
  for (const Field& entry : root["identities"].items()) {
    SourceIdentity& identity = manifest.identities.emplace_back();
    entry["takes_seed"].read(identity.takes_seed);
    entry["first_values"].read(identity.first_values);
    read_file_hashes(entry["files"], identity.files);
  }
  if (manifest.batteries.size() != manifest.plan.batteries.size() ||
      manifest.identities.size() != manifest.plan.sources.size()) {
    root["plan"].refuse("does not match the rest of the file");
  }
  if (manifest.plan.pool)
    manifest.first_seeds = read_first_seeds(root["first_seeds"], manifest.plan);
  return manifest;
}

}  // namespace rngaudit::audit
