#pragma once

#include <string>

#include "audit/campaign/campaign.hpp"
#include "cli/command.hpp"

// Finds out what a plan's sources and batteries are, and whether they still are what they were.
namespace rngaudit::cli {

// Opens each source and battery, so that a mistake in the plan is an Error before the first run.
// A generator that crashes is no mistake in the plan. The result is void after an interruption.
Manifest survey_plan(const Plan& plan, const Cancelled& interrupted);

// How a source has changed, as a clause; empty if it has not.
std::string source_change(const SourceIdentity& before, const SourceIdentity& now);

}  // namespace rngaudit::cli
