#pragma once

#include <optional>

#include "cli/audit_job.hpp"
#include "engines/variates/sampler.hpp"

namespace rngaudit::cli {

// --dist and --dist-bits, for commands that test.
std::vector<Flag> dist_flags();

// Throws Error when those flags do not go with the others.
bool asks_for_variates(const Invocation& invocation);

// Gives a job a source of variates, and a battery with the checks of their law. Throws Error.
void open_variates_of(const Invocation& invocation, const std::string& spec, AuditJob& job);

// --dist and --method, for `generate`.
std::vector<Flag> sampler_flags();

// Absent without --dist. Throws Error.
std::optional<Sampler> chosen_sampler(const Invocation& invocation);

}  // namespace rngaudit::cli
