#pragma once

#include "audit/campaign/plan.hpp"

namespace rngaudit::audit {

// The flags that a plan's "options" may hold.
std::vector<Flag> plan_option_flags();

// The plan file, with its options checked, and with the `given` flags and --alpha in place of its
// own. Throws Error.
Plan chosen_plan(const std::string& path, const GivenFlags& given);

}  // namespace rngaudit::audit
