#pragma once

#include <optional>
#include <string>

#include "audit/campaign/campaign.hpp"

namespace rngaudit::audit {

// The manifest under which `plan` starts or goes on in `folder`; nothing after an interruption.
// Throws Error if the folder's results belong to another plan, battery file or generator.
std::optional<Manifest> settle_manifest(const Plan& plan, const std::string& folder,
                                        const engines::Cancelled& interrupted);

}  // namespace rngaudit::audit
