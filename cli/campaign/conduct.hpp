#pragma once

#include "cli/campaign/crew.hpp"
#include "cli/campaign/flags.hpp"

namespace rngaudit::cli {

// Starts or resumes `plan` in `folder`, does the shard's missing runs, and writes and prints the
// summary. The verdict is that of the shard's own runs. Throws Error.
Verdict conduct_campaign(const Plan& plan, const std::string& folder, Shard shard, Crew& crew,
                         const Cancelled& interrupted);

}  // namespace rngaudit::cli
