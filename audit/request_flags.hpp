#pragma once

#include <vector>

#include "audit/flags.hpp"
#include "audit/request.hpp"

// The flags that stand for the members of an AuditRequest.
namespace rngaudit::audit {

std::vector<Flag> run_flags();     // Which battery, and how to run it.
std::vector<Flag> source_flags();  // How to open a SOURCE.
// Those two groups, and the flags for variates and for many streams.
std::vector<Flag> audit_flags();
// All that read_request reads: those, and the flags for a baseline.
std::vector<Flag> request_flags();

// --dist, whose help starts with `purpose`.
Flag dist_flag(std::string_view purpose);
Flag baseline_flag();
Flag same_stream_flag();

// A request for all that `given` says, and as yet no source. Throws Error for a value that cannot
// be read; whether the flags go together is left to require_consistent.
AuditRequest read_request(const GivenFlags& given);

}  // namespace rngaudit::audit
