#pragma once

#include "battery/scheduler.hpp"
#include "cli/command.hpp"

namespace rngaudit::cli {

// The flags that choose a battery and say how to run it, shared by every command that runs one.
std::vector<Flag> run_flags();
Battery chosen_battery(const Invocation& invocation);
RunOptions run_options(const Invocation& invocation);

ExitCode exit_code(Verdict verdict);

}  // namespace rngaudit::cli
