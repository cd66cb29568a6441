#pragma once

#include "audit/flags.hpp"
#include "rngaudit/rngaudit.hpp"

namespace rngaudit {

// The members of `options` and its list, as the flags of one command line. Throws Error for a word
// of the list that the command would refuse, and for a flag that a member gives too.
audit::GivenFlags flags_of(const TestOptions& options);

}  // namespace rngaudit
