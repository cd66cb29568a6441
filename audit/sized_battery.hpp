#pragma once

#include <memory>

#include "audit/request.hpp"

namespace rngaudit::audit {

// Gives Rabbit and Alphabit their sizes, and leaves other batteries alone. A file is then read as
// TestU01 reads one: as one string of bits, and by default whole. Throws Error.
void size_for_source(const AuditRequest& request, battery::Battery& battery,
                     std::unique_ptr<engines::Source>& source);

// For a source that is known to be a generator. A battery that needs no sizing is left as it is.
void size_for_generator(battery::Battery& battery);

}  // namespace rngaudit::audit
