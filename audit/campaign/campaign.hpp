#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "audit/campaign/plan.hpp"
#include "audit/campaign/planned_battery.hpp"
#include "audit/request.hpp"

namespace rngaudit::audit {

// What tells a generator from a changed one.
struct SourceIdentity {
  bool takes_seed = true;
  std::string first_values;  // A hash of them; empty unless a seed gave the same ones twice.
  std::map<std::string, std::string> files;  // The hash of each file that it is made from.
};

// What a campaign's folder belongs to. It is stored there as manifest.json.
struct Manifest {
  Plan plan;
  std::vector<PlannedBattery> batteries;  // In the plan's order, like the next.
  std::vector<SourceIdentity> identities;

  // Requires that it is resolved.
  const battery::Battery& battery(std::size_t index) const;
};

std::string manifest_text(const Manifest& manifest);
Manifest parse_manifest(const std::string& text);  // Throws Error.

// What every run of `source` has in common. Throws Error for an option that cannot be read.
AuditRequest source_request(const PlanSource& source);

// The indices are into the plan's lists.
struct PlannedRun {
  std::size_t source = 0;
  std::size_t battery = 0;
  std::optional<std::string> seed;
};

// The runs of a plan. Their order, names and commands are stored in folders, and must not change.
class Campaign {
 public:
  explicit Campaign(Manifest manifest);

  const Manifest& manifest() const { return manifest_; }
  const Plan& plan() const { return manifest_.plan; }
  const std::vector<PlannedRun>& runs() const { return runs_; }

  // An equal part of alpha, which holds however the runs depend on each other.
  double run_alpha() const { return plan().alpha / static_cast<double>(runs_.size()); }

  AuditRequest request(std::size_t run) const;

  // The `rngaudit test` command that a result records, by which the folder knows it.
  std::vector<std::string> command(std::size_t run) const;

  // "0007-sfc64-quick-3.json".
  std::string file_name(std::size_t run) const;

 private:
  Manifest manifest_;
  std::vector<AuditRequest> source_requests_;
  std::vector<PlannedRun> runs_;
};

}  // namespace rngaudit::audit
