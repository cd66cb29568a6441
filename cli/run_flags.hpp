#pragma once

#include "battery/scheduler.hpp"
#include "cli/command.hpp"

namespace rngaudit::cli {

// The flags that choose a battery and say how to run it, shared by every command that runs one.
std::vector<Flag> run_flags();
Battery chosen_battery(const Invocation& invocation);
RunOptions run_options(const Invocation& invocation);

// The steps of chosen_battery, in order, for the modes that change the checks between them.
Battery named_battery(const Invocation& invocation);
void apply_set_flags(const Invocation& invocation, Battery& battery);
void apply_only_flags(const Invocation& invocation, Battery& battery);

ExitCode exit_code(Verdict verdict);

}  // namespace rngaudit::cli
