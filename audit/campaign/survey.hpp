#pragma once

#include <string>

#include "audit/campaign/campaign.hpp"

// Finds out what a plan's sources are, and whether they still are what they were.
namespace rngaudit::audit {

// Opens each source, so that a mistake in the plan is an Error before the first run.
// A generator that crashes is no mistake in the plan. The result is void after an interruption.
Manifest survey_plan(const Plan& plan, std::vector<PlannedBattery> batteries,
                     const engines::Cancelled& interrupted);

// How a source has changed, as a clause; empty if it has not.
std::string source_change(const SourceIdentity& before, const SourceIdentity& now);

}  // namespace rngaudit::audit
