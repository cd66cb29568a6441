#pragma once

#include "cli/audit_job.hpp"

namespace rngaudit::cli {

// --streams, --spacing and --across-seeds.
std::vector<Flag> stream_flags();

// Throws Error when those flags do not go together.
bool asks_for_streams(const Invocation& invocation);

// Gives a job, whose options are set, a source of several streams or seeds, and a battery with the
// checks that compare them. Throws Error.
void open_streams_of(const Invocation& invocation, const std::string& spec, AuditJob& job);

// After a run on one stream, warns of a header or a plugin whose seed does not fix the stream.
void note_repeatability(const AuditJob& job, RunResult& result);

}  // namespace rngaudit::cli
