#include "audit/request.hpp"

#include <fmt/format.h>

#include "battery/config/batteries.hpp"
#include "battery/run/data_need.hpp"
#include "engines/streams/streams.hpp"
#include "support/error.hpp"

namespace rngaudit::audit {
namespace {

void require_within(std::optional<int> number, const char* flag, int least, int most) {
  if (!number || (least <= *number && *number <= most)) return;
  throw Error(fmt::format("{} cannot be '{}'. Give a whole number from {} to {}.", flag, *number,
                          least, most));
}

void require_one_mode(const AuditRequest& request) {
  if (request.dist_bits && !request.dist) {
    throw Error("--dist-bits needs --dist. Say which distribution the numbers should follow.");
  }
  if (request.streams && request.across_seeds) {
    throw Error("--streams and --across-seeds are two different runs. Give one of them.");
  }
  if (request.spacing && !request.streams) {
    throw Error("--spacing needs --streams. Say how many streams there are.");
  }
  const std::string kind = request.source_options.as.value_or("values");
  if (kind != "values" && kind != "auto" && (request.dist || request.compares_streams())) {
    throw Error(fmt::format(
        "--dist, --streams and --across-seeds test values, not {}. Leave out one flag.", kind));
  }
  if (request.dist && request.compares_streams()) {
    throw Error(
        "--streams and --across-seeds test a uniform generator, and --dist a sampler. Make two "
        "runs.");
  }
}

void require_mode_suits_source(const AuditRequest& request) {
  if (std::holds_alternative<SourceSpec>(request.source)) return;
  if (request.compares_streams()) {
    throw Error(
        "--streams and --across-seeds start a generator from many seeds, and this one comes "
        "seeded. Name its header, as in my_rng.hpp:MyEngine.");
  }
  const bool gives_variates = std::holds_alternative<OwnVariates>(request.source);
  if (gives_variates && !request.dist) {
    throw Error("a sampler needs --dist. Say which distribution the numbers should follow.");
  }
  if (!gives_variates && request.dist) {
    throw Error("--dist tests a sampler, and this is a generator of uniform values. Leave it out.");
  }
}

}  // namespace

void require_consistent(const AuditRequest& request) {
  if (request.same_stream && !request.baseline) {
    throw Error("--same-stream has nothing to compare with. Add --baseline OLD.json.");
  }
  require_one_mode(request);
  require_mode_suits_source(request);
  require_within(request.dist_bits, "--dist-bits", kLeastDistBits, kMostDistBits);
  require_within(request.streams, "--streams", 2, engines::kMostStreams);
  require_within(request.source_options.bits, "--bits", 1, 64);
}

battery::Battery named_battery(const AuditRequest& request) {
  const auto* resolved = std::get_if<battery::Battery>(&request.battery);
  const auto* name = std::get_if<std::string>(&request.battery);
  battery::Battery battery =
      resolved != nullptr ? *resolved : battery::load_battery(name != nullptr ? *name : "quick");
  // A misspelt name would allow nothing, without a word.
  for (const std::string& id : request.run.allowed)
    battery::default_check(id.substr(0, id.find('/')));
  return battery;
}

void apply_set(const AuditRequest& request, battery::Battery& battery) {
  if (request.memory) battery::set_memory(battery, *request.memory);
  for (const std::string& setting : request.set)
    battery::set_parameter(battery, setting, request.only);
}

void apply_only(const AuditRequest& request, battery::Battery& battery) {
  if (!request.only.empty()) battery = battery::select_checks(std::move(battery), request.only);
}

battery::Battery chosen_battery(const AuditRequest& request) {
  battery::Battery battery = named_battery(request);
  apply_set(request, battery);
  apply_only(request, battery);
  return battery;
}

bool is_endless(const battery::Battery& battery, const battery::RunOptions& options) {
  return !battery.budget_bytes && !battery.endless_budget_bytes && !battery.fixed &&
         !options.max_bytes && !battery::is_sifted(battery);
}

}  // namespace rngaudit::audit
