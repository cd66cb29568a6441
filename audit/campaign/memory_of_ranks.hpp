#pragma once

#include "audit/campaign/campaign.hpp"

namespace rngaudit::audit {

// Throws Error if the runs that `ranks` ranks of this machine may do at once take more memory than
// it has. Each run checks only its own, before the others have filled theirs.
void require_memory_of_ranks(const Campaign& campaign, int ranks);

}  // namespace rngaudit::audit
